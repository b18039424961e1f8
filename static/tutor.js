// Comforts on top of pages that work without them.
document.documentElement.classList.add("scripted");

const trouble = document.getElementById("trouble");

function report(message) {
  trouble.textContent = message;
  trouble.hidden = false;
}

// The second click of a double click would land on the next question's buttons.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("button:not([type=button], #undo, #hint, #ring *)")) event.preventDefault();
}, true);

document.addEventListener("click", async (event) => {
  const link = event.target.closest("[data-copy]");
  if (!link) return;
  event.preventDefault();
  try {
    await navigator.clipboard.writeText(link.href);
    link.textContent = "Link copied";
    announce("Link copied");
  } catch {
    window.prompt("Keep this link to come back:", link.href);
  }
});

function announce(text) {
  document.getElementById("announcer").textContent = text;
}

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();
  if (!event.target.closest("#more")) document.getElementById("more")?.removeAttribute("open");
});

document.addEventListener("keydown", (event) => {
  const menu = event.target.closest("#more[open]");
  if (event.key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// The menu of options stays open while they are being changed.
let optionInUse = null;
let keptOpen = [];

document.addEventListener("htmx:before:request", () => {
  trouble.hidden = true;
  keptOpen = [...document.querySelectorAll("[data-keep-open][open]")].map((details) => details.id);
  optionInUse = document.querySelector("#more[open] select:focus")?.id;
});

document.addEventListener("htmx:error", (event) => {
  if (event.detail.error?.name !== "AbortError") report("The tutor could not be reached. Nothing is lost: try again.");
});

document.addEventListener("htmx:response:error", (event) => {
  const status = event.detail.ctx.response.status;
  if (status === 413) report("That is more text than the tutor takes at once.");
  else if (status === 401) report("You have been signed out. Sign in again in another tab, then try again.");
  else if (status === 429) report("That is too many requests at once. Wait a moment, then try again.");
  else if (status === 404) report("This session no longer exists.");
  else if (status >= 500) report("The tutor could not take that just now. Nothing is lost: try again.");
});

// Where in the page the last request came from.
let source = null;
document.addEventListener("htmx:before:request", (event) => {
  if (event.target.id !== "graph") source = event.target.closest("#workbench, [data-live]")?.id;
});

document.addEventListener("htmx:after:swap", () => {
  const bench = document.getElementById(source);
  source = null;
  if (!bench) return;
  if (bench.id !== "workbench") return announce(bench.querySelector("[data-announce]")?.textContent ?? "");
  for (const id of keptOpen) document.getElementById(id)?.setAttribute("open", "");
  if ("embedded" in bench.dataset) {
    // A reload of the page must find this session again.
    const url = new URL(location);
    url.searchParams.set("s", bench.dataset.session);
    history.replaceState(null, "", url);
  }
  if (optionInUse) {
    document.getElementById("more").open = true;
    document.getElementById(optionInUse)?.focus();
  }
  const notes = [...bench.querySelectorAll("[data-announce]")];
  announce(notes.map((note) => note.textContent).join(" "));
  if (document.activeElement === document.body && !bench.querySelector(".box, .typed")) document.getElementById("question").focus();
  if (document.activeElement.id === "question") document.activeElement.scrollIntoView({ block: "nearest" });
  else notes[0]?.scrollIntoView({ block: "nearest" });
});

// A draft outlives Back and Reload, for as long as the tab is open.
for (const box of document.querySelectorAll("[data-draft]")) {
  const key = `draft ${location.pathname}${location.search} ${box.id}`;
  const draft = sessionStorage.getItem(key);
  const returning = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  if (returning && draft !== null && draft !== box.value) {
    box.value = draft;
    window.addEventListener("load", () => box.dispatchEvent(new Event("draft")));
  }
  sessionStorage.setItem(key, box.value);
  box.addEventListener("input", () => sessionStorage.setItem(key, box.value));
}

document.addEventListener("change", (event) => event.target.matches("[data-send-on-change]") && event.target.form.submit());
document.addEventListener("change", (event) => document.getElementById(event.target.dataset.pressOnChange)?.click());
