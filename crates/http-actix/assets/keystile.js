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

const refused = document.querySelector("[aria-invalid=true]");
if (refused instanceof HTMLElement) refused.focus();
