// The two ways to review, and the list of papers or keywords that each works through.

let view;
let items = [];
let position = 0;
let opened = 0; // Counts up, so that a late answer can tell that another item is open.

const paperView = {
  name: "paper",
  isClosed: false,
  find: (loaded) => ask("papers", { words: $("search").value, show: $("show").value, start: (loaded.at(-1)?.number ?? -1) + 1 }),
  badge: (item) => (item.is_reviewed ? "✓" : ""),

  async open(item) {
    const paper = await ask("paper", { number: item.number });
    item.is_reviewed = paper.is_reviewed;
    this.isClosed = paper.is_closed;
    rows = paper.rows.map((row) => ({ ...row, paper: item.number, label: row.value }));
    drawTexts(paper.texts.map((text) => [[text, []]]), paper.title);
    $("facts").replaceChildren([...paper.facts, paper.name].join(" · "));
    if (paper.link) $("facts").append(" · ", element("a", { href: paper.link, target: "_blank", rel: "noreferrer" }, "DOI"));
    this.afterChange();
    this.advise(item, opened).catch(showError);
  },

  async advise(item, turn) {
    const advice = await ask("advice", { number: item.number });
    if (turn !== opened) return;
    $("waiting").hidden = advice.is_ready;
    for (const row of advice.runners_up) {
      if (!rows.some((other) => other.value === row.value)) rows.push({ ...row, paper: item.number, label: row.value, isRunnerUp: true });
    }
    const reasons = new Map(advice.reasons);
    for (const row of rows) row.reasons = reasons.get(row.value) ?? row.reasons;
    if (advice.is_ready || !document.querySelector("mark")) {
      drawTexts(advice.texts, item.title);
      drawRows();
    }
    if (!advice.is_ready) setTimeout(() => turn === opened && this.advise(item, turn).catch(showError), 1000);
  },

  afterChange() {
    items[position].is_reviewed = this.isClosed || rows.some((row) => row.decision);
    $("close").ariaPressed = this.isClosed;
    $("rows").classList.toggle("closed", this.isClosed);
    drawItems();
  },

  async decideRest(decision) {
    const rest = rows.filter((row) => !row.decision && !row.isRunnerUp);
    await decideRows(words.isList === "false" ? rest.slice(0, 1) : rest, decision);
  },

  async add(text) {
    const values = (words.isList === "true" ? text.split(";") : [text]).map((value) => value.trim()).filter(Boolean);
    const paper = items[position].number;
    const added = [];
    for (const value of values) added.push({ paper, value, label: value, chance: null, ...(await ask("standing", { number: paper, value })) });
    await decideRows(added.filter((row) => row.decision !== "accept"), "accept");
    await openItem(position, cursor);
  },

  async toggleClosed() {
    const [decision, was] = this.isClosed ? [null, "reject"] : ["reject", null];
    const said = this.isClosed ? `Other ${words.value}s may be predicted again.` : `It gets only the accepted ${words.value}s.`;
    await save([{ papers: [items[position].number], value: "*", decision, was }], said);
    this.isClosed = !this.isClosed;
    this.afterChange();
    if (this.isClosed) await step(1);
  },
};

const keywordView = {
  name: "keyword",
  find: (loaded) => ask("keywords", { words: $("search").value, start: loaded.length }),
  badge: (item) => (item.fate ?? item.count) || "✓",

  async open(item) {
    const keyword = await ask("keyword", { value: item.title, count: item.shown ?? 100 });
    rows = keyword.rows.map((row) => ({ ...row, paper: row.number, label: row.title }));
    item.count = keyword.undecided;
    item.unseen = keyword.undecided - rows.filter((row) => !row.decision).length;
    drawTexts([], item.title);
    $("facts").textContent = item.fate ? `This ${words.value} is ${item.fate}.` : `Predicted for ${count(keyword.total, words.node)}, the surest first.`;
    $("more-rows").hidden = keyword.total === rows.length;
    this.afterChange();
  },

  async afterMove() {
    const row = rows[cursor];
    if (!row) return;
    const { texts } = await ask("mentions", { number: row.paper, value: row.value }).catch(() => ({ texts: [] }));
    if (row !== rows[cursor]) return;
    $("texts").replaceChildren(...texts.map(paragraph));
    highlightMentions();
  },

  afterChange() {
    items[position].count = Math.max(items[position].unseen + rows.filter((row) => !row.decision).length, 0);
    $("rows").classList.remove("closed");
    drawItems();
  },

  async decideRest(decision) {
    const { title, count: undecided } = items[position];
    await save([{ papers: null, value: title, decision, was: null }], `${PAST[decision]}: ${title}, on ${count(undecided, words.node)}`);
    await openItem(position, cursor);
  },

  async replace(term) {
    const item = items[position];
    const body = { value: item.title, term };
    const { file, progress } = await ask("replace", body);
    showProgress(progress);
    const said = term ? `Merged: ${item.title} into ${term}, in ${file}` : `Excluded: ${item.title}, in ${file}`;
    remember({ requests: [["replace", { ...body, undo: true }]], said, place: whereWeAre() });
    item.fate = term ? "merged" : "excluded";
    await step(1);
    $("status").textContent = said;
  },
};

const stretch = ([text, values]) => (values.length ? element("mark", { values }, text) : text);
const paragraph = (text) => element("p", {}, ...text.map(stretch));

function drawTexts(texts, fallback) {
  const [title, ...others] = texts;
  $("title").replaceChildren(...(title?.some(([text]) => text) ? title.map(stretch) : [fallback]));
  $("texts").replaceChildren(...others.map(paragraph));
  if (others.length && !$("texts").textContent) $("texts").textContent = "It has no abstract.";
}

function drawItems() {
  const button = (item, place) =>
    element(
      "button",
      { ariaCurrent: place === position, tabIndex: place === position ? 0 : -1, onclick: () => inTurn(() => openItem(place)) },
      element("span", {}, item.title),
      element("small", {}, view.badge(item)),
    );
  $("items").replaceChildren(...items.map((item, place) => element("li", {}, button(item, place))));
  const current = $("items").children[position];
  if (current) $("items").scrollTop = current.offsetTop - $("items").offsetTop - $("items").clientHeight / 3;
}

async function openItem(place, row = 0) {
  opened++;
  position = place;
  cursor = row;
  rows = []; // Should it fail to open, no key may act on the one before.
  $("nothing").hidden = place in items;
  $("waiting").hidden = $("more-rows").hidden = true;
  drawItems();
  let isOpen = false;
  try {
    if (place in items) await view.open(items[place]);
    isOpen = place in items;
  } finally {
    $("subject").hidden = $("choices").hidden = !isOpen;
    drawRows();
  }
}

async function findMore() {
  const found = await view.find(items);
  const known = new Set(items.map((item) => item.number ?? item.title));
  items.push(...found.items.filter((item) => !known.has(item.number ?? item.title)));
  $("more-items").hidden = !found.has_more;
  drawItems();
}

async function step(by) {
  if (position + by >= items.length && !$("more-items").hidden) await findMore();
  if (position + by in items) return openItem(position + by);
  await openItem(position, cursor);
  $("status").textContent = by > 0 ? "That was the last." : "This is the first.";
}

function setView(chosen) {
  view = chosen;
  document.body.className = `by-${view.name}`;
  $("by-paper").ariaPressed = view === paperView;
  $("by-keyword").ariaPressed = view === keywordView;
}

async function search() {
  items = [];
  await findMore();
  await openItem(0);
}

// The papers come back as they were left. The keywords are counted anew.
async function switchTo(chosen) {
  if (chosen === view) return;
  if (view) view.left = whereWeAre();
  if (chosen.left && chosen === paperView) return returnTo(chosen.left);
  setView(chosen);
  $("search").value = "";
  await search();
}

const whereWeAre = () => ({ view, items, position, cursor, search: $("search").value, show: $("show").value, hasMore: !$("more-items").hidden });

async function returnTo(place) {
  setView(place.view);
  items = place.items;
  delete items[place.position]?.fate;
  $("search").value = place.search;
  $("show").value = place.show;
  $("more-items").hidden = !place.hasMore;
  await openItem(place.position, place.cursor);
}
