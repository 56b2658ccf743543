// Licenses a Node app. Pass a key on the first launch.
import process from "node:process";
import { Client } from "keystile-client";

const publicKey = `YOUR_PUBLIC_KEY`;
const client = new Client({ url: "YOUR_SERVER_URL", itemId: "YOUR_ITEM_ID", publicKey, folder: "license" });

const state = process.argv[2] ? await client.activate(process.argv[2]) : await client.refresh();
console.log(state.message);
process.exitCode = state.license ? 0 : 1;
