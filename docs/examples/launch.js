// Licenses a web app. Call `client.activate(key)` when the buyer enters a key.
import { Client } from "./keystile.js";

export const client = new Client({
  url: "YOUR_SERVER_URL",
  itemId: "YOUR_ITEM_ID",
  publicKey: `YOUR_PUBLIC_KEY`,
  algorithm: "YOUR_ALGORITHM",
  storage: localStorage,
});
export const isLicensed = Boolean((await client.refresh()).claims);
