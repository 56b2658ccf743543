// Licenses an app against a Keystile server, online or offline.
//
// - Text is UTF-8 and ends in a NUL. The library copies what it is given.
// - A pointer that you pass is NULL, or is valid for the call. NULL is an error, never a crash.
// - No function returns NULL. Free each client and each result once, with its own function.
//   All that a result points to lives until the result is freed.
// - Set a client up on one thread. After that, any number of threads may share it.
// - All calls but keystile_check and keystile_load_token may wait for the network.
// - Later versions add members at the end of a struct, so never make or copy one yourself.

#ifndef KEYSTILE_H
#define KEYSTILE_H

// Generated. To write it again: KEYSTILE_WRITE_HEADER=1 cargo xtask test header

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What a call came to. Later versions may add values, so decide by `may_run`.
typedef enum KeystileState {
  // The call could not be made. The code and the message say why.
  KEYSTILE_STATE_ERROR = 0,
  // A call that gives no license has succeeded.
  KEYSTILE_STATE_OK,
  // A verified token licenses the app.
  KEYSTILE_STATE_LICENSED,
  // The server could not be asked, and the cached token is still good.
  KEYSTILE_STATE_OFFLINE,
  // Ask for a key.
  KEYSTILE_STATE_NOT_ACTIVATED,
  // The cached token has expired or is damaged. Refresh it.
  KEYSTILE_STATE_VERIFY_AGAIN,
  // The server could not be asked, or could not read the request.
  KEYSTILE_STATE_UNREACHABLE,
  // This computer does not trust the server's certificate.
  KEYSTILE_STATE_UNTRUSTED_CERTIFICATE,
  // The server said no. The code says why.
  KEYSTILE_STATE_REFUSED,
  // This computer's clock is off by more than a day.
  KEYSTILE_STATE_CLOCK_PROBLEM,
} KeystileState;

// One app's license on this machine. If a setting was bad, every call on it reports that.
typedef struct KeystileClient KeystileClient;

// What a verified token says. Times are Unix seconds, and 0 where the license has none.
typedef struct KeystileLicense {
  // The item that it is for, which tells the edition.
  const char *item_id;
  // Until when the app works without the server.
  int64_t good_until;
  // When a subscription or a trial ends. The app works beyond it during any grace.
  int64_t expires_at;
  // Builds made after this are not covered.
  int64_t updates_until;
  // On a floating seat, the milliseconds between heartbeats. Otherwise 0.
  uint64_t heartbeat_interval;
  // The features that the license unlocks.
  const char *const *entitlements;
  // How many there are.
  size_t entitlement_count;
  // Whether this is a trial.
  bool trial;
  // Whether it was sold in a shop's test mode.
  bool test;
} KeystileLicense;

// One of a key's seats.
typedef struct KeystileMachine {
  // The seat's id, for `keystile_replace`.
  const char *id;
  // The name that its app gave.
  const char *label;
  // When it last asked the server, in Unix seconds.
  int64_t last_seen_at;
  // It has an air-gapped token, so it cannot be replaced.
  bool locked;
  // Whether it is this one.
  bool this_machine;
} KeystileMachine;

// The answer to any call. Text that does not apply is empty, never NULL.
typedef struct KeystileResult {
  // What the call came to.
  enum KeystileState state;
  // Whether the app may run. Then, and only then, there is a `license`.
  bool may_run;
  // False while the folder cannot be written. The next launch knows only what was saved before.
  bool is_saved;
  // A stable name for the state, the refusal or the error, such as "key_expired".
  const char *code;
  // A sentence that is fit to show a buyer.
  const char *message;
  // An outage's technical cause, for a log.
  const char *cause;
  // The license, or NULL.
  const struct KeystileLicense *license;
  // The key that was activated last.
  const char *key;
  // The id to show a buyer who needs an air-gapped token.
  const char *machine_id;
  // The id of the public key, to show beside it.
  const char *kid;
  // From `keystile_record_usage`: how much has been used.
  uint64_t uses;
  // The quota, or -1 if there is none.
  int64_t max_uses;
  // From `keystile_status`: the seats in use.
  uint64_t activation_count;
  // Their limit, or -1 if there is none.
  int64_t max_activations;
  // From `keystile_machines`.
  const struct KeystileMachine *const *machines;
  // How many there are.
  size_t machine_count;
} KeystileResult;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Answers at once from the cached token, without the network.
const struct KeystileResult *keystile_check(const struct KeystileClient *client);

// Takes a seat with the key that the buyer entered, and then frees an earlier key's. A key that
// fails leaves an earlier one be.
const struct KeystileResult *keystile_activate(const struct KeystileClient *client,
                                               const char *key);

// As `keystile_activate`, in place of one of the key's machines.
const struct KeystileResult *keystile_replace(const struct KeystileClient *client,
                                              const char *key,
                                              const char *seat_id);

// Starts this machine's trial. An app that has a license, or a key that may work again, is refreshed
// instead.
const struct KeystileResult *keystile_start_trial(const struct KeystileClient *client);

// Renews the token once half its life is over, or if it is no good.
const struct KeystileResult *keystile_refresh(const struct KeystileClient *client);

// Renews the token now, and with it a floating seat. Any other that was freed stays free.
// An online-only app calls this on every launch, and runs only on `KEYSTILE_STATE_LICENSED`.
const struct KeystileResult *keystile_heartbeat(const struct KeystileClient *client);

// Uses an air-gapped token from now on.
const struct KeystileResult *keystile_load_token(const struct KeystileClient *client,
                                                 const char *token);

// Gives a floating seat back, as on exit. The key is kept, so the next refresh takes a seat again.
const struct KeystileResult *keystile_release_seat(const struct KeystileClient *client);

// Frees the seat and clears the cache. Unless the state is OK, the seat may still be held.
const struct KeystileResult *keystile_deactivate(const struct KeystileClient *client);

// Counts `amount` against the quota. Repeat it under the same `request_id` after an outage.
const struct KeystileResult *keystile_record_usage(const struct KeystileClient *client,
                                                   uint64_t amount,
                                                   const char *request_id);

// Asks how many seats are in use. It licenses nothing, and changes nothing.
const struct KeystileResult *keystile_status(const struct KeystileClient *client);

// Lists a key's machines, newest first. The key need not be activated here.
const struct KeystileResult *keystile_machines(const struct KeystileClient *client,
                                               const char *key);

// Makes a client that keeps its files in `folder`. The item's project needs verification on.
struct KeystileClient *keystile_client_new(const char *server_url,
                                           const char *item_id,
                                           const char *public_key_pem,
                                           const char *folder);

// Frees a client's memory. Its seat and its files stay.
void keystile_client_free(struct KeystileClient *client);

// Accepts the keys of one more item of the same project. Trials are of the first item.
void keystile_add_edition(struct KeystileClient *client, const char *item_id);

// Gives the machine a name that the buyer will recognise, in place of the computer's.
void keystile_set_label(struct KeystileClient *client, const char *label);

// Uses a machine id of your own.
void keystile_set_machine_id(struct KeystileClient *client, const char *id);

// Says when this version was built, such as "2026-03-13", for licenses with an update window.
void keystile_set_build_date(struct KeystileClient *client, const char *date);

// Waits this long for the server, in place of 10 seconds.
void keystile_set_timeout(struct KeystileClient *client, uint32_t milliseconds);

// Tells the time by `clock`, for tests. It is given `context`, and returns Unix seconds. It must
// not throw, and must work on any thread for as long as the client lives.
void keystile_set_clock(struct KeystileClient *client,
                        uint64_t (*clock)(void *context),
                        void *context);

// Frees a result, and all that it points to.
void keystile_result_free(const struct KeystileResult *result);

// Whether the app may run, and its license unlocks `feature`.
bool keystile_has(const struct KeystileResult *result, const char *feature);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* KEYSTILE_H */
