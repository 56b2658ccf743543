//! Licenses a Rust app. Pass a key on the first launch.

const PUBLIC_KEY: &str = "YOUR_PUBLIC_KEY";

fn main() -> Result<(), keystile_client::Error> {
    let client =
        keystile_client::Client::new("YOUR_SERVER_URL", "YOUR_ITEM_ID", PUBLIC_KEY, "license")?;
    let state = match std::env::args().nth(1) {
        Some(key) => client.activate(&key)?,
        None => client.refresh()?,
    };
    println!("{state}");
    std::process::exit(if state.license().is_some() { 0 } else { 1 })
}
