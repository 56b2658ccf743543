// Asking the server, and telling a decision from an outage.
import { KeystileError, Outage, type Problem, Refused } from "./state.js";

/** The part of `fetch` that the client needs. */
export type Fetch = (
  url: string,
  request: { method: string; headers: Record<string, string>; body?: string; redirect: "error"; signal: AbortSignal },
) => Promise<{ status: number; text(): Promise<string> }>;

export type Reply = Record<string, unknown>;

/** Node's codes for a certificate that it does not trust, and Electron's. A browser does not tell. */
const UNTRUSTED = /CERT_|_CERT|UNABLE_TO_VERIFY_LEAF_SIGNATURE/;

export class Server {
  readonly #url: string;

  constructor(
    url: string,
    private readonly send: Fetch,
    private readonly headers: Record<string, string>,
    private readonly timeout: number,
  ) {
    if (!/^https?:\/\//i.test(url.trim())) {
      throw new KeystileError("bad_url");
    }
    this.#url = `${url.trim().replace(/(\/api\/v1)?\/*$/, "")}/api/v1`;
  }

  /** Posts `body`, or gets `path` if there is none. It throws `Refused` or `Outage`. */
  async ask(path: string, body?: object): Promise<Reply> {
    const { status, text } = await this.#exchange(path, body);
    const reply = parseObject(text);

    const succeeded = reply.valid ?? reply.success;
    if (succeeded === true && status === 200) {
      return reply;
    }

    const error = typeof reply.error === "string" ? reply.error : undefined;
    const isDecision = status === 200 || (!body && status === 404);
    if (succeeded === false && isDecision && error !== undefined) {
      throw new Refused(error as Problem);
    }
    throw new Outage(status === 400 && error ? "bad_request" : "unreachable", `${status}: ${error ?? "not a decision"}`);
  }

  async #exchange(path: string, body?: object): Promise<{ status: number; text: string }> {
    // A browser's `fetch` refuses to run as a method of another object.
    const { send } = this;

    try {
      const response = await send(this.#url + path, {
        method: body ? "POST" : "GET",
        headers: this.headers,
        body: body && JSON.stringify(body),
        redirect: "error",
        signal: AbortSignal.timeout(this.timeout),
      });
      return { status: response.status, text: await response.text() };
    } catch (error) {
      const cause = describe(error);
      throw new Outage(UNTRUSTED.test(cause) ? "untrusted_certificate" : "unreachable", cause);
    }
  }
}

function parseObject(text: string): Reply {
  try {
    return Object(JSON.parse(text)) as Reply;
  } catch {
    return {};
  }
}

/** Node says only "fetch failed", and gives the reason as that error's cause. */
function describe(error: unknown): string {
  const { message, code, cause } = Object(error) as { message?: string; code?: string; cause?: unknown };
  return [message, code, cause ? describe(cause) : ""].filter(Boolean).join(": ");
}
