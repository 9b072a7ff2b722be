//! What people are shown of a result, worked out once for the table, the workbook, the figure and the page.

mod balance;
mod decide;
mod demands;
mod designs;
mod drawing;
mod layout;
mod lines;
mod nodes;
mod plan;
mod points;
mod records;
mod sheet;
mod summary;
mod tables;
mod tidy;

pub(crate) use balance::{Balance, ranges};
pub use decide::Table;
pub(crate) use demands::Demands;
pub(crate) use designs::{Step, Stretch};
pub(crate) use drawing::Drawing;
pub(crate) use layout::{Place, extent};
pub(crate) use lines::{Line, design_colour};
pub(crate) use nodes::idle_site_note;
pub(crate) use plan::Leg;
pub(crate) use points::{standing, weight_range};
pub(crate) use records::{Key, Record, RowChanges};
pub use sheet::Cell;
pub(crate) use sheet::{Sheet, grouped, rough, shown};
pub(crate) use summary::{axis_title, counted};
pub use tables::FrameColumn;
pub(crate) use tables::PlanTable;
pub(crate) use tidy::{Context, Tidy};

pub(crate) use crate::arc_names::Modes;
