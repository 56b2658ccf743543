//! Making keys and reading them back. A private key's material is its PKCS #8 form in base 64.

use aws_lc_rs::digest;
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_FIXED_SIGNING as P256, EcdsaKeyPair, Ed25519KeyPair, KeyPair,
};
use base64::Engine;
use base64::prelude::{BASE64_STANDARD as BASE64, BASE64_URL_SAFE_NO_PAD as BASE64_URL};
use domain::Fault;
use domain::signing::{Algorithm, PublicKey, SigningKey};
use jsonwebtoken::crypto::JwtSigner;
use jsonwebtoken::crypto::aws_lc::DEFAULT_PROVIDER;
use jsonwebtoken::jwk::{Jwk, PublicKeyUse, ThumbprintHash};
use jsonwebtoken::{EncodingKey, Header};
use pem::{EncodeConfig, LineEnding, Pem};

type Cause = Box<dyn std::error::Error>;

const ED25519_SEED_BYTES: usize = 32;
const SECRET_BYTES: usize = 48;
/// A secret's random bytes are followed by this much of their hash, so that damage to it shows.
const CHECK_BYTES: usize = 6;

/// A key with all done that need not be done again for each token.
pub(crate) struct ReadyKey {
    pub(crate) source: SigningKey,
    pub(crate) signer: Box<dyn JwtSigner>,
    pub(crate) encoded_header: String,
    pub(crate) public_key: Option<PublicKey>,
}

pub(crate) fn generate(algorithm: Algorithm) -> Result<SigningKey, Fault> {
    try_generate(algorithm)
        .map_err(|cause| Fault::internal(format!("could not make a signing key: {cause}")))
}

fn try_generate(algorithm: Algorithm) -> Result<SigningKey, Cause> {
    let material = match algorithm {
        Algorithm::EdDsa => {
            let pair = Ed25519KeyPair::from_seed_unchecked(&random::<ED25519_SEED_BYTES>()?)?;
            BASE64.encode(pair.to_pkcs8v1()?)
        }
        Algorithm::Es256 => BASE64.encode(EcdsaKeyPair::generate(&P256)?.to_pkcs8v1()?),
        Algorithm::Hs256 => secret_text(&random::<SECRET_BYTES>()?),
        other => return Err(format!("{other} is not supported").into()),
    };

    let kid = match PublicHalf::of(algorithm, &material)? {
        Some(public) => public.thumbprint,
        // A hash of the secret would let anyone test guesses at it.
        None => BASE64_URL.encode(random::<16>()?),
    };

    Ok(SigningKey::new(kid, algorithm, material.into()))
}

impl ReadyKey {
    pub(crate) fn parse(key: &SigningKey) -> Result<Self, Fault> {
        Self::try_parse(key).map_err(|cause| {
            Fault::internal(format!("signing key {} is damaged: {cause}", key.kid))
        })
    }

    fn try_parse(key: &SigningKey) -> Result<Self, Cause> {
        let material = key.material.expose();
        let public = PublicHalf::of(key.algorithm, material)?;
        // Any 32 bytes are an Ed25519 key, so only the thumbprint shows that they have changed.
        if let Some(public) = &public
            && public.thumbprint != key.kid
        {
            return Err("it does not match its kid".into());
        }

        let encoding_key = encoding_key(key.algorithm, material)?;
        let mut header = Header::new(key.algorithm.as_str().parse()?);
        header.kid = Some(key.kid.clone());

        let signer = (DEFAULT_PROVIDER.signer_factory)(&header.alg, &encoding_key)?;
        let encoded_header = BASE64_URL.encode(serde_json::to_vec(&header)?);
        let public_key = match public {
            Some(public) => Some(public.published()?),
            None => None,
        };

        Ok(Self {
            source: key.clone(),
            signer,
            encoded_header,
            public_key,
        })
    }
}

struct PublicHalf {
    jwk: Jwk,
    thumbprint: String,
    /// X.509 SubjectPublicKeyInfo.
    der: Vec<u8>,
}

impl PublicHalf {
    fn of(algorithm: Algorithm, material: &str) -> Result<Option<Self>, Cause> {
        let der = match algorithm {
            Algorithm::EdDsa => Ed25519KeyPair::from_pkcs8(&BASE64.decode(material)?)?
                .public_key()
                .as_der()?,
            Algorithm::Es256 => EcdsaKeyPair::from_pkcs8(&P256, &BASE64.decode(material)?)?
                .public_key()
                .as_der()?,
            _ => return Ok(None),
        };

        let key = encoding_key(algorithm, material)?;
        let jwk = Jwk::from_encoding_key(&key, algorithm.as_str().parse()?)?;
        let thumbprint = jwk.thumbprint(ThumbprintHash::SHA256)?;

        Ok(Some(Self {
            jwk,
            thumbprint,
            der: der.as_ref().to_vec(),
        }))
    }

    fn published(mut self) -> Result<PublicKey, Cause> {
        self.jwk.common.key_id = Some(self.thumbprint);
        self.jwk.common.public_key_use = Some(PublicKeyUse::Signature);
        let members = serde_json::to_value(&self.jwk)?;

        let mut jwk = Vec::new();
        for name in ["crv", "kty", "x", "y", "kid", "alg", "use"] {
            if let Some(value) = members[name].as_str() {
                jwk.push((name, value.to_owned()));
            }
        }

        let unix_lines = EncodeConfig::new().set_line_ending(LineEnding::LF);
        Ok(PublicKey {
            pem: pem::encode_config(&Pem::new("PUBLIC KEY", self.der), unix_lines),
            jwk,
        })
    }
}

fn encoding_key(algorithm: Algorithm, material: &str) -> Result<EncodingKey, Cause> {
    match algorithm {
        Algorithm::EdDsa => Ok(EncodingKey::from_ed_der(&BASE64.decode(material)?)),
        Algorithm::Es256 => Ok(EncodingKey::from_ec_der(&BASE64.decode(material)?)),
        _ => {
            let bytes = BASE64_URL.decode(material)?;
            let expected = bytes.get(..SECRET_BYTES).map(secret_text);
            if expected.as_deref() != Some(material) {
                return Err("it fails its checksum".into());
            }

            Ok(EncodingKey::from_secret(material.as_bytes())?)
        }
    }
}

fn secret_text(random: &[u8]) -> String {
    let hash = digest::digest(&digest::SHA256, random);
    BASE64_URL.encode([random, &hash.as_ref()[..CHECK_BYTES]].concat())
}

/// From the system, since AWS-LC's own generator takes a tenth of a second to start.
fn random<const BYTES: usize>() -> Result<[u8; BYTES], Cause> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The key and thumbprint of RFC 8037, appendix A.
    #[test]
    fn the_kid_is_the_rfc_7638_thumbprint() {
        let seed = BASE64_URL
            .decode("nWGxne_9WmC6hEr0kuwsxERJxWl7MmkZcDusAxyuf2A")
            .unwrap();
        let pkcs8 = Ed25519KeyPair::from_seed_unchecked(&seed)
            .unwrap()
            .to_pkcs8v1()
            .unwrap();

        let public = PublicHalf::of(Algorithm::EdDsa, &BASE64.encode(pkcs8))
            .unwrap()
            .unwrap();

        assert_eq!(
            public.thumbprint,
            "kPrK_qmxVWaYVA9wwBF6Iuo3vVzz7TxHCTwXBygrS4k"
        );
    }

    #[test]
    fn a_cut_or_altered_key_is_reported_as_damaged() {
        for &algorithm in Algorithm::ALL {
            let key = generate(algorithm).unwrap();
            assert!(ReadyKey::parse(&key).is_ok());

            let text = key.material.expose();
            // For every algorithm, this character holds some of the private bits.
            let other = if &text[55..56] == "A" { "B" } else { "A" };
            let altered = format!("{}{other}{}", &text[..55], &text[56..]);

            for material in [text[..40].to_owned(), altered] {
                let damaged = SigningKey::new(key.kid.clone(), algorithm, material.into());
                let fault = ReadyKey::parse(&damaged).err().unwrap();
                assert!(fault.to_string().contains("is damaged"), "{algorithm}");
            }
        }
    }
}
