// Misuses the C library from plain C, and prints the code that each misuse gets.
#include <keystile.h>
#include <stdio.h>

static void print(const KeystileResult *result) {
  printf("%s: %s\n", result->code, result->message);
  keystile_result_free(result);
}

// No date is this late, so the client panics.
static uint64_t end_of_time(void *context) {
  (void)context;
  return UINT64_MAX;
}

// The arguments are a URL, an item, its public key and a key.
int main(int count, char **args) {
  if (count != 5) return 2;

  print(keystile_check(NULL));
  keystile_set_label(NULL, "Desk");
  keystile_client_free(NULL);
  keystile_result_free(NULL);
  if (keystile_has(NULL, "pro")) return 1;

  KeystileClient *client = keystile_client_new(args[1], args[2], args[3], NULL);
  print(keystile_refresh(client));
  keystile_client_free(client);

  client = keystile_client_new(args[1], args[2], args[3], "license");
  print(keystile_activate(client, "\xFF"));
  keystile_set_clock(client, end_of_time, NULL);
  print(keystile_activate(client, args[4]));
  keystile_set_build_date(client, "Mar 13 2026");
  print(keystile_check(client));
  keystile_client_free(client);
}
