// The JavaScript client as an app that the scenarios drive. `../apps.rs` has the protocol.

/** Gives a function that answers one line. `placeOf` gives the settings that stand for a folder. */
export function app({ Client, KeystileError }, placeOf) {
  let client;
  let now;

  return async (line) => {
    const [time, call, ...args] = line.split("\t");
    now = Number(time) * 1000;

    try {
      if (call !== "open") {
        return await perform(client, call, args);
      }

      client = new Client({ ...settingsOf(args, placeOf), clock: () => now });
      await client.check();
      return answer("ok", {});
    } catch (error) {
      if (!(error instanceof KeystileError)) {
        throw error;
      }
      return answer(error.code, { message: error.message });
    }
  };
}

function settingsOf([url, itemId, publicKey, folder, ...rest], placeOf) {
  const options = Object.fromEntries(rest.map((option) => option.split("=")));

  return {
    ...(options.stored ? { storage: examplesStorage(itemId, options.stored) } : placeOf(folder)),
    url,
    itemId,
    publicKey: publicKey.replaceAll("|", "\n"),
    machineId: options.machine,
    label: options.label,
    editions: options.edition?.split(","),
    buildDate: options.build_date,
    timeout: options.timeout && Number(options.timeout),
  };
}

function examplesStorage(item, stored) {
  const values = stored.split(",");
  const map = new Map(["key", "machine", "token"].map((name, index) => [`keystile.${item}.${name}`, values[index]]));

  return {
    getItem: (name) => map.get(name) ?? null,
    setItem: (name, value) => map.set(name, value),
    removeItem: (name) => map.delete(name),
  };
}

async function perform(client, call, args) {
  switch (call) {
    case "deactivate":
      await client.deactivate();
      return answer("ok", {});
    case "release_seat":
      await client.releaseSeat();
      return answer("ok", {});
    case "machines": {
      const machines = await client.machines(...args);
      return answer("ok", {
        machines: machines.map((each) => (each.label ?? "") + (each.thisMachine ? "*" : "")),
        oldest: machines.at(-1).id,
        locked: machines.filter((each) => each.locked).length,
      });
    }
    case "record_usage": {
      const usage = await client.recordUsage(Number(args[0]), args[1]);
      return answer("ok", { uses: usage.uses, limit: usage.maxUses });
    }
    case "status": {
      const status = await client.status();
      return answer("ok", { seats: status.activationCount, limit: status.maxActivations });
    }
    case "identify":
      return answer("ok", { machine: client.machineId, kid: await client.kid(), key: client.key, saved: client.isSaved });
    default:
      return describe(await client[call.replace(/_(.)/, (_, letter) => letter.toUpperCase())](...args));
  }
}

function describe({ code, message, license }) {
  if (!license) {
    return answer(code, { message, runs: false });
  }

  return answer(code, {
    message,
    runs: true,
    item: license.itemId,
    trial: license.trial,
    features: license.entitlements,
    until: license.goodUntil / 1000,
    interval: license.heartbeatInterval ?? 0,
  });
}

function answer(code, fields) {
  const text = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : (value ?? ""));
  return [code, ...Object.entries(fields).map(([name, value]) => `${name}=${text(value)}`)].join("\t");
}
