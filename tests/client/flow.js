// Takes the web example through a license's life, and returns what it answers at each step.
import { Client } from "./keystile.js";
import { client } from "./launch.js";

export async function flow(key, failingUrl, lyingUrl) {
  const states = [await client.check(), await client.activate("typo"), await client.activate(key), await client.check()];
  for (const url of [failingUrl, lyingUrl]) states.push(await new Client({ ...client.settings, url }).refresh(true));
  localStorage.setItem(`keystile.${client.settings.itemId}.token`, "damaged");
  states.push(await client.check(), await client.refresh());
  const now = Date.now;
  Date.now = () => now() - 21 * 86400e3;
  states.push(await client.check());
  Date.now = now;
  return [...states.map((state) => state.code), await client.deactivate(), (await client.check()).code].join(" ");
}
