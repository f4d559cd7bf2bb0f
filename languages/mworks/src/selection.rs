//! Selection variables: values drawn in some order, tentatively until they are accepted.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deferent_core::{Array, Context, Error, ErrorKind, Extent, Live, Object, Result, Value, excerpt};
use rand::RngExt;

/// What a protocol can do to a selection variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SelectionAction {
    /// Draws a value.
    Next,
    /// Makes the tentative draws final.
    Accept,
    /// Undoes the tentative draws, and draws again.
    Reject,
    /// Forgets all draws.
    Reset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Ascending,
    Descending,
    WithReplacement,
    WithoutReplacement,
}

#[derive(Debug)]
pub(crate) struct Selection {
    /// There is at least one.
    pub values: Arc<Array>,
    pub order: Order,
    /// How many draws there may be: at least one.
    pub allowed: usize,
    pub advances_on_accept: bool,
    pub resets_itself: bool,
    pub draws: Mutex<Draws>,
}

/// Each draw is a position among the values.
#[derive(Debug, Default)]
pub(crate) struct Draws {
    current: Option<usize>,
    tentative: Vec<usize>,
    made: usize,
    /// How often each value has been drawn; empty before the first draw.
    counts: Vec<usize>,
}

impl Selection {
    fn draws(&self) -> MutexGuard<'_, Draws> {
        self.draws.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn accepted(&self) -> usize {
        let draws = self.draws();
        draws.made - draws.tentative.len()
    }

    pub fn tentative(&self, number: usize) -> Option<Value> {
        self.values.get(*self.draws().tentative.get(number)?)
    }

    fn act(&self, cx: &mut Context, action: SelectionAction) {
        let draws = &mut *self.draws();
        match action {
            SelectionAction::Reset => return *draws = Draws::default(),
            SelectionAction::Accept => draws.tentative.clear(),
            SelectionAction::Reject => {
                draws.made -= draws.tentative.len();
                draws.tentative.drain(..).for_each(|position| draws.counts[position] -= 1);
            }
            SelectionAction::Next => {}
        }
        if action != SelectionAction::Accept || (self.advances_on_accept && draws.made < self.allowed) {
            self.draw(cx, draws);
        }
    }

    fn draw(&self, cx: &mut Context, draws: &mut Draws) {
        if draws.made == self.allowed {
            let outcome = if self.resets_itself { "starts again" } else { "keeps its value" };
            cx.warn(Error::bad_value(format!("this selection variable has no draws left, and {outcome}")));
            if !self.resets_itself {
                return;
            }
            *draws = Draws::default();
        }
        draws.counts.resize(self.values.len(), 0);
        let position = self.choose(cx, draws);
        draws.counts[position] += 1;
        draws.tentative.push(position);
        (draws.current, draws.made) = (Some(position), draws.made + 1);
    }

    fn choose(&self, cx: &mut Context, draws: &Draws) -> usize {
        let len = self.values.len();
        match self.order {
            Order::Ascending => draws.made % len,
            Order::Descending => len - 1 - draws.made % len,
            Order::WithReplacement => cx.random().random_range(0..len),
            Order::WithoutReplacement => {
                let copies = self.allowed.div_ceil(len);
                let mut ticket = cx.random().random_range(0..copies.saturating_mul(len) - draws.made);
                draws
                    .counts
                    .iter()
                    .position(|drawn| ticket.checked_sub(copies - drawn).map(|rest| ticket = rest).is_none())
                    .unwrap_or(0)
            }
        }
    }
}

impl Live for Selection {
    fn read(&self, cx: &mut Context) -> Result<Value> {
        let draws = &mut *self.draws();
        if draws.current.is_none() {
            self.draw(cx, draws);
        }
        Ok(draws.current.and_then(|position| self.values.get(position)).unwrap_or_default())
    }
}

impl Object for Selection {
    fn extent(&self) -> Extent {
        self.values.extent()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

pub(crate) fn with_selection<T>(
    cx: &mut Context,
    name: &str,
    work: impl FnOnce(&mut Context, &Selection) -> T,
) -> Result<T> {
    let variable = cx.scope.variable(name);
    let Some(selection) = variable.as_ref().and_then(Value::downcast::<Selection>) else {
        let is_selection = |name: &String| {
            cx.scope.variable(name).is_some_and(|value| value.downcast::<Selection>().is_some())
        };
        let error =
            Error::new(ErrorKind::Name, format!("there is no selection variable `{}`", excerpt(name)));
        return Err(error.suggesting(name, cx.scope.names().into_iter().filter(is_selection)));
    };
    Ok(work(cx, selection))
}

/// Does an action to the selection variable of this name.
pub fn select(cx: &mut Context, name: &str, action: SelectionAction) -> Result<()> {
    with_selection(cx, name, |cx, selection| selection.act(cx, action))
}
