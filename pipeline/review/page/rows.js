// The rows to decide on: the keywords of one paper, or the papers of one keyword.

let rows = []; // Each has its paper's number, a value, a label, a chance and a decision.
let cursor = 0;
const undoSteps = [];
const PAST = { accept: "Accepted", reject: "Rejected", null: "Undecided" };

function drawRows() {
  const hadFocus = !document.activeElement.closest("input, select");
  $("rows").replaceChildren(...rows.map(rowElement));
  $("rows").querySelector(".runner-up")?.classList.add("first-runner-up");
  moveTo(cursor, hadFocus);
}

function rowElement(row, place) {
  const button = (decision, text) => {
    const made = element("button", { className: decision, ariaLabel: `${text} ${row.label}` }, text);
    made.ariaPressed = row.decision === decision;
    made.onclick = () => inTurn(() => decideRows([row], row.decision === decision ? null : decision));
    return made;
  };
  const item = element(
    "li",
    { tabIndex: -1, className: row.isRunnerUp ? "runner-up" : "", onclick: () => moveTo(place) },
    element("kbd", { ariaHidden: true }, place < 9 ? place + 1 : ""),
    element("span", { className: "chance" }, row.chance === null ? "" : `${Math.round(100 * row.chance)}%`),
    element("span", { className: "label" }, row.label),
    element("small", {}, row.reasons?.join("; ") ?? ""),
    button("accept", "Accept"),
    button("reject", "Reject"),
  );
  item.dataset.decision = row.decision ?? "";
  return item;
}

function moveTo(place, takesFocus = true) {
  cursor = Math.max(Math.min(place, rows.length - 1), 0);
  [...$("rows").children].forEach((item, index) => (item.ariaCurrent = index === cursor));
  if (takesFocus) $("rows").children[cursor]?.focus();
  view.afterMove?.();
  highlightMentions();
}

function highlightMentions() {
  const listed = new Set(rows.filter((row) => !row.isRunnerUp || row.decision === "accept").map((row) => row.value));
  for (const mark of document.querySelectorAll("mark")) {
    const isCurrent = mark.values.includes(rows[cursor]?.value);
    mark.className = isCurrent ? "current" : mark.values.some((value) => listed.has(value)) ? "" : "faint";
  }
}

// Saves changes as one step. Its undo takes back only what they changed, and only while nobody has changed that again.
async function save(changes, said) {
  const step = { requests: [], said, place: whereWeAre() };
  let isStale = false;
  try {
    for (const change of changes) {
      const { changed, progress } = await ask("decide", change);
      showProgress(progress);
      const inverse = { ...change, papers: changed, decision: change.was, was: change.decision };
      if (changed.length) step.requests.unshift(["decide", inverse]);
      isStale ||= change.papers !== null && !changed.length;
      for (const row of rows) {
        if (row.value === change.value && changed.includes(row.paper)) row.decision = change.decision;
      }
    }
  } finally {
    remember(step);
  }
  if (isStale) await openItem(position, cursor);
  $("status").textContent = isStale ? "That was already decided elsewhere. This is how it stands now." : said;
}

function remember(step) {
  if (step.requests.length) undoSteps.push(step);
  $("undo").disabled = !undoSteps.length;
}

async function decideRows(chosen, decision) {
  const change = (row, to) => ({ papers: [row.paper], value: row.value, decision: to, was: row.decision });
  const changes = chosen.filter((row) => row.decision !== decision).map((row) => change(row, decision));
  if (!changes.length) return;
  if (words.isList === "false" && decision === "accept" && view === paperView) {
    changes.unshift(...rows.filter((row) => row.decision === "accept").map((row) => change(row, null)));
  }
  await save(changes, `${PAST[decision]}: ${chosen.map((row) => row.label).join("; ")}`);
  view.afterChange();
  drawRows();
}

async function decideCurrent(decision) {
  if (!rows[cursor]) return;
  await decideRows([rows[cursor]], decision);
  if (decision) moveTo(cursor + 1);
}

async function undo() {
  const step = undoSteps.at(-1);
  if (!step) return;
  let isWhole = true;
  for (const [action, body] of step.requests) {
    const answer = await ask(action, body);
    showProgress(answer.progress);
    isWhole &&= answer.changed?.length === body.papers?.length;
  }
  undoSteps.pop();
  $("undo").disabled = !undoSteps.length;
  await returnTo(step.place);
  $("status").textContent = `Undone. ${step.said}${isWhole ? "" : ". What was decided elsewhere since stays."}`;
}
