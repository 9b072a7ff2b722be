//! What helps to choose a plan: today's plan beside the front, what-ifs, and prices.

mod baseline;
mod design;
mod held;
mod hint;
mod prices;
mod scenarios;

pub use baseline::baseline;
pub use prices::prices;
pub use scenarios::scenarios;
