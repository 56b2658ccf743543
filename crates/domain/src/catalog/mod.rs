//! What is sold: projects, their items, and each item's agreement.

mod agreement;
mod brand;
mod color;
mod item;
mod logo;
mod project;
mod removal;
mod standard_licenses;

pub use agreement::{Agreement, agreement_text};
pub(crate) use brand::seller_of;
pub use brand::{Brand, Seller, seller};
pub use color::Color;
pub use item::{
    Item, ItemId, ItemRepository, ItemSettings, create_item, get_item, get_item_in, list_items,
    update_item,
};
pub(crate) use item::{find_item, item_to_change};
pub use logo::{Logo, LogoId, LogoRepository, logo, set_logo};
pub use project::{
    Project, ProjectId, ProjectRepository, ProjectSettings, create_project, get_project,
    get_project_in, list_projects, update_project,
};
pub(crate) use project::{find_project, project_to_change};
pub use removal::{Removal, delete_item, delete_project};
#[cfg(test)]
pub(crate) use {item::MockItemRepository, project::MockProjectRepository};
