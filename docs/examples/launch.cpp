// Licenses a C++ app. Pass a key on the first launch.
#include <keystile.h>
#include <cstdio>

int main(int argc, char **argv) {
  const char *public_key = R"(YOUR_PUBLIC_KEY)";
  KeystileClient *client = keystile_client_new("YOUR_SERVER_URL", "YOUR_ITEM_ID", public_key, "license");
  const KeystileResult *result = argc > 1 ? keystile_activate(client, argv[1]) : keystile_refresh(client);
  std::puts(result->message);
  const bool may_run = result->may_run;
  keystile_result_free(result);
  keystile_client_free(client);
  return may_run ? 0 : 1;
}
