//! The residual graphs of many flows in turn, as the span of steps for which each residual arc exists.

/// An arc of the circulation keeps its residual capacities from the first of these steps to the second.
pub(super) struct Span {
    pub arc: u32,
    pub has_capacity: [bool; 2],
    pub steps: [u32; 2],
}

pub(super) struct History {
    /// The step that the present flow is for.
    pub step: u32,
    /// By arc, the step at which its present span began.
    since: Vec<u32>,
    ended: Vec<Span>,
}

impl History {
    pub fn new(arcs: usize) -> Self {
        Self { step: 0, since: vec![0; arcs], ended: Vec::new() }
    }

    /// Notes that `arc` had these capacities before the present step, and has others now.
    pub fn end_span(&mut self, arc: usize, has_capacity: [bool; 2]) {
        let first = std::mem::replace(&mut self.since[arc], self.step);
        if first < self.step {
            self.ended.push(Span { arc: arc as u32, has_capacity, steps: [first, self.step - 1] });
        }
    }

    /// All spans, given each arc's capacities now.
    pub fn into_spans(self, present: &[[bool; 2]]) -> impl Iterator<Item = Span> {
        let open = |(arc, (first, &has_capacity))| Span { arc, has_capacity, steps: [first, u32::MAX] };
        (0..).zip(self.since.into_iter().zip(present)).map(open).chain(self.ended)
    }
}
