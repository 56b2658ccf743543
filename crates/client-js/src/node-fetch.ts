// Node's own `fetch` ignores the system's proxy.
import { env } from "node:process";

import type { Fetch } from "./server.js";

let throughProxy: Promise<Fetch> | undefined;

export const fetchThroughProxy: Fetch = async (url, request) => {
  if (!proxyFor("https") && !proxyFor("http")) {
    return fetch(url, request);
  }

  throughProxy ??= loadProxyAgent();
  return (await throughProxy)(url, request);
};

/** It is large, so only those who have a proxy wait for it. */
async function loadProxyAgent(): Promise<Fetch> {
  const undici = await import("undici");
  const dispatcher = new undici.EnvHttpProxyAgent({ httpProxy: proxyFor("http"), httpsProxy: proxyFor("https") });
  return (url, request) => undici.fetch(url, { ...request, dispatcher });
}

/** Other programs take a bare `host:port` too. */
function proxyFor(scheme: string): string {
  const proxy = env[`${scheme}_proxy`] || env[`${scheme.toUpperCase()}_PROXY`] || "";
  return proxy && !proxy.includes("://") ? `http://${proxy}` : proxy;
}
