// The C library as an app that the scenarios drive. `../apps.rs` has the protocol.
#include <keystile.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

using Fields = std::vector<std::string>;
using Client = std::unique_ptr<KeystileClient, decltype(&keystile_client_free)>;
using Result = std::unique_ptr<const KeystileResult, decltype(&keystile_result_free)>;

static Fields split(const std::string &line) {
  Fields fields;
  std::istringstream stream(line);
  for (std::string field; std::getline(stream, field, '\t');) {
    fields.push_back(field);
  }
  return fields;
}

static KeystileClient *open_client(Fields settings, uint64_t *now) {
  std::replace(settings[2].begin(), settings[2].end(), '|', '\n');
  KeystileClient *client =
      keystile_client_new(settings[0].c_str(), settings[1].c_str(), settings[2].c_str(), settings[3].c_str());
  keystile_set_clock(client, [](void *time) { return *static_cast<uint64_t *>(time); }, now);

  for (size_t index = 4; index < settings.size(); index++) {
    const std::string name = settings[index].substr(0, settings[index].find('='));
    const std::string value = settings[index].substr(name.size() + 1);

    if (name == "machine") keystile_set_machine_id(client, value.c_str());
    if (name == "label") keystile_set_label(client, value.c_str());
    if (name == "edition") keystile_add_edition(client, value.c_str());
    if (name == "build_date") keystile_set_build_date(client, value.c_str());
    if (name == "timeout") keystile_set_timeout(client, std::stoul(value));
  }
  return client;
}

static const KeystileResult *perform(const KeystileClient *client, const std::string &call, const Fields &args) {
  if (call == "check" || call == "open" || call == "identify") return keystile_check(client);
  if (call == "activate") return keystile_activate(client, args[0].c_str());
  if (call == "replace") return keystile_replace(client, args[0].c_str(), args[1].c_str());
  if (call == "start_trial") return keystile_start_trial(client);
  if (call == "refresh") return keystile_refresh(client);
  if (call == "heartbeat") return keystile_heartbeat(client);
  if (call == "load_token") return keystile_load_token(client, args[0].c_str());
  if (call == "deactivate") return keystile_deactivate(client);
  if (call == "release_seat") return keystile_release_seat(client);
  if (call == "machines") return keystile_machines(client, args[0].c_str());
  if (call == "record_usage") return keystile_record_usage(client, std::stoull(args[0]), args[1].c_str());
  if (call == "status") return keystile_status(client);
  throw std::invalid_argument(call);
}

static const char *yes_or_no(bool is_so) { return is_so ? "yes" : "no"; }

static void print_license(const KeystileResult &result) {
  const KeystileLicense &license = *result.license;
  std::cout << "\titem=" << license.item_id << "\ttrial=" << yes_or_no(license.trial)
            << "\tuntil=" << license.good_until << "\tinterval=" << license.heartbeat_interval << "\tfeatures=";

  for (size_t index = 0; index < license.entitlement_count; index++) {
    const char *name = license.entitlements[index];
    std::cout << (index ? "," : "") << (keystile_has(&result, name) ? name : "?");
  }
}

static void print_machines(const KeystileResult &result) {
  int locked = 0;
  std::cout << "\tmachines=";
  for (size_t index = 0; index < result.machine_count; index++) {
    const KeystileMachine &machine = *result.machines[index];
    std::cout << (index ? "," : "") << machine.label << (machine.this_machine ? "*" : "");
    locked += machine.locked;
  }

  std::cout << "\toldest=" << result.machines[result.machine_count - 1]->id << "\tlocked=" << locked;
}

static void print(const KeystileResult &result, const std::string &call) {
  const bool is_only_a_look = (call == "open" || call == "identify") && result.state != KEYSTILE_STATE_ERROR;
  std::cout << (is_only_a_look ? "ok" : result.code) << "\tmessage=" << result.message
            << "\truns=" << yes_or_no(result.may_run) << "\tsaved=" << yes_or_no(result.is_saved)
            << "\tkey=" << result.key << "\tmachine=" << result.machine_id << "\tkid=" << result.kid
            << "\tuses=" << result.uses << "\tseats=" << result.activation_count
            << "\tlimit=" << std::max(result.max_uses, result.max_activations);

  if (result.may_run) print_license(result);
  if (result.machine_count > 0) print_machines(result);
  std::cout << std::endl;
}

int main() try {
  uint64_t now = 0;
  Client client(nullptr, keystile_client_free);

  for (std::string line; std::getline(std::cin, line);) {
    const Fields fields = split(line);
    const Fields args(fields.begin() + 2, fields.end());
    now = std::stoull(fields[0]);

    if (fields[1] == "open") client.reset(open_client(args, &now));
    const Result result(perform(client.get(), fields[1], args), keystile_result_free);
    print(*result, fields[1]);
  }
} catch (const std::exception &error) {
  std::cerr << error.what() << std::endl;
  return 1;
}
