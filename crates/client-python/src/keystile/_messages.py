"""A sentence for each code, fit to show a buyer."""

_MESSAGES = {
    "not_activated": "Enter your license key.",
    "verify_again": "Connect to the internet so that your license can be checked again.",
    "unreachable": "The license server cannot be reached. Check your connection, and try again.",
    "untrusted_certificate": "The license server's certificate is not trusted. "
    "Check this computer's date, and any proxy or antivirus program.",
    "clock_problem": "This computer's date is wrong. Set it, and connect to the internet.",
    "bad_public_key": "This app's public key is not an Ed25519 or P-256 key in PEM form.",
    "bad_url": "This app's license server has an address "
    "that does not start with https:// or http://.",
    "bad_item_id": "This app's item id is not a UUID with its dashes.",
    "bad_request": "The license server could not read this request. "
    "Check what you entered, or contact the seller.",
    "no_key": "No license key has been entered yet.",
    "unusable_token": "This license file is damaged, has expired, "
    "or is for another computer or product.",
    "invalid_key": "This license key is not known. Check it for typing mistakes.",
    "key_revoked": "This license key has been revoked.",
    "item_mismatch": "This license key is for another product.",
    "key_suspended": "This license is suspended. Please contact the seller.",
    "key_expired": "This license has expired.",
    "verification_not_enabled": "Licensing is not set up for this product. "
    "Please contact the seller.",
    "unknown_signing_key": "The license server does not know this app's public key. "
    "Please update the app, or contact the seller.",
    "updates_expired": "This license does not cover this version. Earlier versions still work.",
    "activation_limit_reached": "This license is in use on too many computers. "
    "Free one of them first.",
    "transfer_limit_reached": "This license has been moved between computers too often. "
    "Please contact the seller.",
    "activation_not_found": "This computer is not activated with this license.",
    "activation_locked": "This computer was activated offline, so only the seller can release it.",
    "usage_limit_reached": "This license has too little of its quota left.",
    "trial_not_available": "This product has no trial.",
}


def message_for(code: str) -> str:
    return _MESSAGES.get(code, f"This license cannot be used ({code}). Please contact the seller.")
