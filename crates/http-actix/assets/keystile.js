// Conveniences only: every page works without them.

/**
 * Copies an element's text. Over plain HTTP there is no clipboard API, so it is selected first.
 * @param {Element} source
 * @returns {Promise<boolean>}
 */
async function copy(source) {
  if (window.isSecureContext) {
    try {
      await navigator.clipboard.writeText(source.textContent ?? "");
      return true;
    } catch {
      // The older way below needs no permission.
    }
  }
  getSelection()?.selectAllChildren(source);
  return document.execCommand("copy");
}

for (const button of document.querySelectorAll("button[data-copy]")) {
  button.removeAttribute("hidden");
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    const source = button.previousElementSibling;
    button.textContent = source && (await copy(source)) ? "Copied" : "Press Ctrl+C";
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

// The server writes times in UTC. A day alone stays so, since a key's dates are days in UTC.
const inReadersZone = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  year: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  timeZoneName: "short",
});
for (const time of document.querySelectorAll("time[data-moment]")) {
  const moment = new Date(time.getAttribute("datetime") ?? "");
  time.setAttribute("title", time.textContent ?? "");
  if (!Number.isNaN(moment.getTime())) time.textContent = inReadersZone.format(moment);
}

const refused = document.querySelector("[aria-invalid=true]");
if (refused instanceof HTMLElement) refused.focus();

// The server counts a repeated form once, but can show a new secret only in its first answer.
for (const form of document.querySelectorAll("form[method=post]:not([data-result], [data-upload])")) {
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt < 2000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

// A page that the Back button has kept in memory is a new visit, and its forms are new requests.
addEventListener("pageshow", (event) => {
  if (!event.persisted) return;
  for (const field of document.querySelectorAll("input[name=once]")) {
    field.setAttribute("value", crypto.getRandomValues(new Uint32Array(4)).join("-"));
  }
});

// Shows a form's answer below it, so that the file that was chosen stays chosen.
for (const form of document.querySelectorAll("form[data-result]")) {
  const result = document.getElementById(form.getAttribute("data-result") ?? "");
  if (!(form instanceof HTMLFormElement) || !result) continue;
  // The answer holds choices about one file, or one sheet of it.
  form.querySelector("[type=file]")?.addEventListener("change", () => result.replaceChildren());
  result.addEventListener("change", (event) => {
    if (!(event.target instanceof HTMLSelectElement) || event.target.name !== "sheet") return;
    for (const table of result.querySelectorAll("table")) table.remove();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const body = new FormData(form, event.submitter);
    result.textContent = "Working…";
    try {
      const html = await (await fetch(form.action, { method: "POST", body })).text();
      const page = new DOMParser().parseFromString(html, "text/html");
      const answer = page.getElementById(result.id) ?? page.querySelector("main");
      result.replaceChildren(...(answer?.children ?? ["The server refused the upload."]));
    } catch {
      result.textContent = "The upload broke off. Check the file's size, and send it again.";
    }
  });
}

// Shows how far an upload has come. `fetch` cannot tell that.
for (const form of document.querySelectorAll("form[data-upload]")) {
  const button = form.querySelector("button");
  if (!(form instanceof HTMLFormElement) || !button) continue;

  const bar = Object.assign(document.createElement("progress"), { ariaLabel: "Upload", hidden: true });
  const news = Object.assign(document.createElement("span"), { role: "status" });
  button.after(bar, news);

  const warnOnLeaving = (/** @type {Event} */ event) => event.preventDefault();
  const setBusy = (/** @type {boolean} */ isBusy, /** @type {string} */ text) => {
    [button.disabled, bar.hidden, news.textContent] = [isBusy, !isBusy, text];
    (isBusy ? addEventListener : removeEventListener)("beforeunload", warnOnLeaving);
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => {
      bar.value = loaded / total;
      news.textContent = loaded < total ? `${Math.floor(bar.value * 100)}%` : "Saving…";
    };
    request.onerror = () => setBusy(false, "The upload broke off. Reload the page to see which files are there.");
    request.onload = () => {
      const isSignedOut = new URL(request.responseURL).pathname === "/admin/sign-in";
      if (request.status === 200 && !isSignedOut) {
        setBusy(false, "");
        return location.assign(request.responseURL);
      }

      const problem = isSignedOut
        ? "Your login has ended, and nothing was uploaded. Reload the page to sign in."
        : request.responseXML?.querySelector("[role=alert], main p")?.textContent;
      setBusy(false, problem ?? `The upload was refused with status ${request.status}.`);

      // The other files may have been stored.
      const stored = request.responseXML?.getElementById("stored-files");
      if (stored) document.getElementById("stored-files")?.replaceWith(stored);
      document.querySelector(".notice.good")?.remove();
    };

    request.open("POST", form.action);
    request.responseType = "document";
    request.send(new FormData(form));
    setBusy(true, "0%");
  });
}

// Long work is done a part to a request.
const unfinished = document.querySelector("form[data-continue]");
if (unfinished instanceof HTMLFormElement) unfinished.requestSubmit();

// A picker cannot be empty, so it only helps to fill in the text field.
const color = document.getElementById("accent_color");
if (color instanceof HTMLInputElement) {
  const picker = Object.assign(document.createElement("input"), { type: "color", ariaLabel: "Pick a colour" });
  const follow = () => (picker.value = /^#[0-9a-f]{6}$/i.test(color.value) ? color.value : "#4f46e5");
  const row = Object.assign(document.createElement("div"), { className: "swatched" });

  color.replaceWith(row);
  row.append(color, picker);
  color.addEventListener("input", follow);
  picker.addEventListener("input", () => (color.value = picker.value));
  follow();
}
