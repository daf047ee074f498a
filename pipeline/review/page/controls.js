// The keys, buttons and forms.

const typeBox = $("type").querySelector("input");
const mergeBox = $("merge").querySelector("input");
const onItem = (wanted, work) => () => view === (wanted ?? view) && !$("choices").hidden && work();

const commands = {
  a: () => decideCurrent("accept"),
  r: () => decideCurrent("reject"),
  0: () => decideCurrent(null),
  A: onItem(null, () => view.decideRest("accept")),
  R: onItem(null, () => view.decideRest("reject")),
  x: onItem(paperView, () => paperView.toggleClosed()),
  e: onItem(keywordView, () => keywordView.replace("")),
  u: undo,
  j: () => moveTo(cursor + 1),
  k: () => moveTo(cursor - 1),
  n: () => step(1),
  p: () => step(-1),
  v: () => switchTo(view === paperView ? keywordView : paperView),
};
for (let digit = 1; digit <= 9; digit++) {
  commands[digit] = () => {
    if (digit > rows.length) return;
    moveTo(digit - 1);
    return decideCurrent("accept");
  };
}
const ARROWS = { ArrowDown: "j", ArrowUp: "k", ArrowRight: "n", ArrowLeft: "p" };
const BOXES = { t: typeBox, m: mergeBox, "/": $("search") };

function leave(box) {
  box.blur();
  moveTo(cursor);
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.closest("input, select")) {
    if (event.key === "Escape" || (event.key === "Enter" && !event.target.form)) leave(event.target);
    return;
  }
  const command = commands[ARROWS[event.key] ?? event.key];
  if (!command && !BOXES[event.key]) return;
  event.preventDefault();
  // The focus moves at once, or the letters that follow would be taken for commands.
  if (command) inTurn(command);
  else BOXES[event.key].focus();
});

const buttons = {
  "by-paper": () => switchTo(paperView),
  "by-keyword": () => switchTo(keywordView),
  "accept-all": commands.A,
  "reject-all": commands.R,
  exclude: commands.e,
  close: commands.x,
  next: commands.n,
  undo,
  export: download,
  "more-items": findMore,
  "more-rows": () => {
    items[position].shown = 2 * rows.length;
    return openItem(position, rows.length);
  },
};
for (const [id, work] of Object.entries(buttons)) $(id)?.addEventListener("click", () => inTurn(work));

for (const [box, wanted, work] of [
  [typeBox, paperView, (text) => paperView.add(text)],
  [mergeBox, keywordView, (text) => keywordView.replace(text)],
]) {
  box.form.onsubmit = (event) => {
    event.preventDefault();
    const text = box.value.trim();
    box.value = "";
    leave(box);
    if (text) inTurn(onItem(wanted, () => work(text)));
  };
  box.oninput = async () => {
    const typed = box.value;
    const { values } = await ask("completions", { words: typed }).catch(() => ({ values: [] }));
    if (typed === box.value) $("completions").replaceChildren(...values.map((value) => element("option", { value })));
  };
}

// A search waits for its turn, so of several quick letters only the last has anything to do.
let searches = 0;
$("search").oninput = $("show").onchange = () => {
  const own = ++searches;
  inTurn(() => own === searches && search());
};

inTurn(() => Promise.all([switchTo(paperView), followProgress()]));
