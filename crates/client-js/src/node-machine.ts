// A machine id that is stable, unique and not personal. It is the same in every client.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { env, platform } from "node:process";

import type { Cache } from "./cache.js";
import { storedMachineId } from "./machine.js";

const ID_FILES = ["/var/lib/dbus/machine-id", "/etc/machine-id", "/etc/hostid"];

export function machineIdFor(item: string, cache: Cache): string {
  // Containers and fresh images have an empty id, or the word "uninitialized".
  const id = systemId().trim();
  if (id.length >= 16) {
    return hashed(item, id);
  }

  // An id that cannot be kept would take a new seat at every launch.
  const stored = storedMachineId(cache);
  return cache.isSaved("machine") ? stored : hashed(item, hostname());
}

/** With the item, so that two sellers cannot tell that they share a customer. */
function hashed(item: string, id: string): string {
  return createHash("sha256").update(`${item}:${id}`).digest("hex").slice(0, 32);
}

function systemId(): string {
  try {
    if (platform === "win32") {
      const query = ["query", "HKLM\\SOFTWARE\\Microsoft\\Cryptography", "/v", "MachineGuid", "/reg:64"];
      return printed(`${env.SystemRoot ?? "C:\\Windows"}\\System32\\reg.exe`, query, /REG_SZ\s+(\S+)/);
    }
    if (platform === "darwin") {
      return printed("/usr/sbin/ioreg", ["-rd1", "-c", "IOPlatformExpertDevice"], /"IOPlatformUUID" = "([^"]+)"/);
    }

    const file = ID_FILES.find((name) => existsSync(name));
    return file ? readFileSync(file, "utf8") : "";
  } catch {
    return "";
  }
}

function printed(program: string, args: string[], pattern: RegExp): string {
  return pattern.exec(execFileSync(program, args, { encoding: "utf8", windowsHide: true }))?.[1] ?? "";
}
