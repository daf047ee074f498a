// Talking to the server, and keeping what the person does in order.

const $ = (id) => document.getElementById(id);
const words = document.body.dataset;
const token = new URLSearchParams(location.search).get("token");
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

// Texts are only ever appended as text.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

async function post(action, body = {}) {
  const text = JSON.stringify(body);
  const response = await fetch(`/api/${action}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}` },
    body: text,
    keepalive: text.length < 10000, // It outlives the tab.
  }).catch(() => {
    throw new Error("The review has stopped, so this was not saved. Run happygraph review again: all before it is kept.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

const ask = async (action, body) => (await post(action, body)).json();

function showError(error) {
  $("error").textContent = error.message;
}

// Each key acts on what the one before it left, however quickly they come.
let latest = Promise.resolve();
let pending = 0;
let failures = 0;
function inTurn(work) {
  const failuresBefore = failures;
  document.body.ariaBusy = ++pending > 0;
  latest = latest
    .then(() => {
      if (failures > failuresBefore) return; // It was meant for a row that was never reached.
      $("error").textContent = "";
      return work();
    })
    .catch((error) => {
      failures++;
      showError(error);
    })
    .finally(() => (document.body.ariaBusy = --pending > 0));
}
addEventListener("beforeunload", (event) => pending && event.preventDefault());

function showProgress({ papers, reviewed, accepted, rejected, is_reading, note }) {
  Object.assign($("bar"), { max: papers || 1, value: reviewed });
  const decided = accepted + rejected;
  const share = decided ? `; ${Math.round((100 * accepted) / decided)}% of ${count(decided, "decision")} accepted` : "";
  const total = `${is_reading ? "at least " : ""}${count(papers, words.node)}`;
  $("progress").textContent = `${reviewed.toLocaleString("en")} of ${total} reviewed${share}`;
  $("note").textContent = note;
}

async function followProgress() {
  const progress = await ask("progress");
  showProgress(progress);
  if (progress.is_reading) setTimeout(() => followProgress().catch(showError), 1000);
}

async function download() {
  $("status").textContent = "Completing the export with your decisions…";
  const response = await post("export");
  const name = decodeURIComponent(response.headers.get("X-File-Name"));
  element("a", { href: URL.createObjectURL(await response.blob()), download: name }).click();
  $("status").textContent = `Downloaded ${name}.`;
}
