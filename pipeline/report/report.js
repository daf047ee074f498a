for (const section of document.querySelectorAll(".searchable")) {
  const box = section.querySelector("input");
  if (!box) continue;
  const rows = [...section.querySelectorAll("tbody tr")];
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
  const search = () => {
    const words = box.value.toLowerCase().split(/\s+/);
    rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
    const shown = rows.filter((row) => !row.hidden).length;
    section.querySelector("output").value = `${shown.toLocaleString("en")} ${shown === 1 ? "row" : "rows"}`;
  };
  box.addEventListener("input", search);
  search();
}

// On a narrow screen, start with the middle of the map and the latest years.
for (const wide of document.querySelectorAll("[data-start]")) {
  wide.scrollLeft = wide.dataset.start * (wide.scrollWidth - wide.clientWidth);
}
