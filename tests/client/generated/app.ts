// An app on a client that openapi-typescript has generated. It must compile, and then run.
import createClient from "openapi-fetch";

import type { paths } from "./schema.js";

export async function run(baseUrl: string, token: string, projectId: string): Promise<unknown[]> {
  const api = createClient<paths>({ baseUrl });
  const admin = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });

  // Members with defaults may be left out.
  await admin.POST("/api/v1/admin/projects", { body: { name: "Other" } });
  await admin.POST("/api/v1/admin/tokens", { body: { name: "Other" } });
  const item = await admin.POST("/api/v1/admin/items", { body: { project_id: projectId, name: "Synth" } });
  const keys = await admin.POST("/api/v1/admin/keys", { body: { item_id: item.data!.id } });
  const { id, key } = keys.data!.data[0];

  async function validate(): Promise<number | string> {
    const data = (await api.POST("/api/v1/keys/validate", { body: { key, machine_id: "a" } })).data!;
    if (data.valid) return data.license.activation_count;

    // @ts-expect-error A misspelt code does not compile.
    if (data.error === "key_revokd") return "";
    return data.error === "key_revoked" ? "revoked" : data.error;
  }

  async function listMachines(): Promise<number | string> {
    const data = (await api.POST("/api/v1/keys/machines", { body: { key } })).data!;
    if (data.success) return data.machines.length;

    // @ts-expect-error Nor does it here.
    if (data.error === "key_revokd") return "";
    return data.error;
  }

  const before = [await validate(), await listMachines()];
  await admin.POST("/api/v1/admin/keys/{id}/revoke", { params: { path: { id } } });
  return [...before, await validate(), await listMachines()];
}
