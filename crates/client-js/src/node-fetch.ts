// Node's own `fetch` ignores the system's proxy.
import { env } from "node:process";

import type { Fetch } from "./server.js";

const PROXY_VARIABLES = ["https_proxy", "HTTPS_PROXY", "http_proxy", "HTTP_PROXY"];

let throughProxy: Promise<Fetch> | undefined;

export const fetchThroughProxy: Fetch = async (url, request) => {
  if (!PROXY_VARIABLES.some((name) => env[name])) {
    return fetch(url, request);
  }

  throughProxy ??= loadProxyAgent();
  return (await throughProxy)(url, request);
};

/** It is large, so only those who have a proxy wait for it. */
async function loadProxyAgent(): Promise<Fetch> {
  const undici = await import("undici");
  const dispatcher = new undici.EnvHttpProxyAgent();
  return (url, request) => undici.fetch(url, { ...request, dispatcher });
}
