//! What people are shown of a result, worked out once for the table, the workbook, the figure and the page.

mod balance;
mod drawing;
mod layout;
mod plan;
mod points;
mod sheet;
mod summary;

pub(crate) use balance::{Balance, ranges};
pub(crate) use drawing::{Drawing, Modes};
pub(crate) use layout::{Place, extent};
pub(crate) use plan::Leg;
pub(crate) use points::weight_range;
pub(crate) use sheet::{Cell, Sheet, rough, shown};
pub(crate) use summary::{axis_title, counted};
