// Runs the JavaScript driver in a page that has loaded the client with a script tag.
import { app } from "./driver.js";

const apps = [];
const answers = [];

/** Each folder is a part of `localStorage`. */
function placeOf(folder) {
  const storage = () => {
    if (folder.includes("broken")) {
      throw new DOMException("The storage is blocked.", "SecurityError");
    }
    return localStorage;
  };

  return {
    storage: {
      getItem: (name) => storage().getItem(folder + name),
      setItem: (name, value) => storage().setItem(folder + name, value),
      removeItem: (name) => storage().removeItem(folder + name),
    },
  };
}

export function start() {
  return apps.push(app(globalThis.Keystile, placeOf)) - 1;
}

export function send(number, line) {
  answers[number] = apps[number](line);
}

export function answer(number) {
  return answers[number];
}
