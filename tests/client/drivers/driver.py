"""The Python client as an app that the scenarios drive. `../apps.rs` has the protocol."""

import sys
from datetime import date

import keystile

now = 0


def open_client(url, item, public_key, folder, *options):
    options = dict(option.split("=", 1) for option in options)
    return keystile.Client(
        url,
        item,
        public_key.replace("|", "\n"),
        folder,
        machine_id=options.get("machine"),
        label=options.get("label"),
        editions=options.get("edition", "").split(),
        build_date=date.fromisoformat(options["build_date"]) if "build_date" in options else None,
        timeout=int(options.get("timeout", 10_000)) / 1000,
        clock=lambda: now,
    )


def answer(code="ok", **fields):
    def text(value):
        return ("yes" if value else "no") if isinstance(value, bool) else value

    return "\t".join([code, *(f"{name}={text(value)}" for name, value in fields.items())])


def describe(state):
    if not state:
        return answer(state.code, message=state, runs=False)

    return answer(
        state.code,
        message=state,
        runs=True,
        item=state.license.item_id,
        trial=state.license.trial,
        features=",".join(state.license.entitlements),
        until=int(state.license.good_until.timestamp()),
        interval=int((state.license.heartbeat_interval or 0) * 1000),
    )


def perform(client, call, arguments):
    match call:
        case "deactivate" | "release_seat":
            getattr(client, call)()
            return answer()
        case "machines":
            machines = client.machines(*arguments)
            names = [(each.label or "") + "*" * each.this_machine for each in machines]
            locked = sum(each.locked for each in machines)
            return answer(machines=",".join(names), oldest=machines[-1].id, locked=locked)
        case "record_usage":
            usage = client.record_usage(int(arguments[0]), arguments[1])
            return answer(uses=usage.uses, limit=usage.max_uses)
        case "status":
            status = client.status()
            return answer(seats=status.activation_count, limit=status.max_activations)
        case "identify":
            key = client.key or ""
            return answer(machine=client.machine_id, kid=client.kid, key=key, saved=client.is_saved)
        case _:
            return describe(getattr(client, call)(*arguments))


for line in sys.stdin:
    time, call, *arguments = line.rstrip("\n").split("\t")
    now = int(time)
    try:
        if call == "open":
            client = open_client(*arguments)
            print(answer(), flush=True)
        else:
            print(perform(client, call, arguments), flush=True)
    except keystile.Error as error:
        print(answer(error.code, message=error), flush=True)
