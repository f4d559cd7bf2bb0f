//! The tokens on their way from outputs to inputs.
//!
//! A firing takes a token from each input that has one, and sends at most one on each channel. So no queue
//! grows by more than one beyond its initial tokens.

use std::collections::VecDeque;

use deferent_core::{Context, Result, Value};
use deferent_ptolemy::embedding::{Type, convert};

use super::graph::{End, Graph};
use super::memory::Ledger;
use crate::actors::{Port, Slot, World};
use crate::tree::Id;

pub(super) struct Queues {
    /// For the slot of each output, the slots that it feeds, with their ports.
    readers: Vec<Vec<(usize, Id)>>,
    /// By the slot of each input.
    waiting: Vec<VecDeque<Value>>,
    /// By slot: its latest token, as the ledger has it. An actor writes to the slots themselves.
    latest: Vec<Value>,
    pub ledger: Ledger,
}

impl Queues {
    pub fn new(world: &World, ends: &[End], nets: usize) -> Result<Self> {
        let connected = |is_input| {
            let wanted = ends.iter().enumerate().filter(move |(_, end)| end.is_input == is_input);
            wanted.filter_map(|(slot, end)| Some((slot, end.port, end.net?)))
        };
        let mut writers = vec![None; nets];
        for (slot, port, net) in connected(false) {
            if let Some(other) = writers[net].replace(slot) {
                let fault = format!("and {} are two outputs on one relation", world.name(ends[other].port));
                return Err(world.refusal(port, fault));
            }
        }
        let mut readers = vec![Vec::new(); ends.len()];
        for (slot, port, net) in connected(true) {
            if let Some(writer) = writers[net] {
                readers[writer].push((slot, port));
            }
        }
        Ok(Self {
            readers,
            waiting: vec![VecDeque::new(); ends.len()],
            latest: vec![Value::Nil; ends.len()],
            ledger: Ledger::default(),
        })
    }

    /// Each slot of an output, with each slot that it feeds.
    pub fn connections(&self) -> impl Iterator<Item = (usize, usize)> {
        let fed = self.readers.iter().enumerate();
        fed.flat_map(|(writer, readers)| readers.iter().map(move |&(reader, _)| (writer, reader)))
    }

    pub fn has_token(&self, slot: usize) -> bool {
        !self.waiting[slot].is_empty()
    }

    /// Sends the initial tokens. Those that reach a composite's output go on at once, to open a loop outside it.
    pub fn prime(&mut self, world: &World, graph: &Graph, types: &[Type]) -> Result<()> {
        let (cx, mut queued) = (&mut world.env.context(), 0usize);
        let mut send_all =
            |queues: &mut Self, port: Port, slot: usize, tokens: &mut dyn ExactSizeIterator<Item = Value>| {
                queued = queued.saturating_add(tokens.len().saturating_mul(queues.readers[slot].len()));
                let sent = cx.reserve::<Value>(queued).and_then(|()| {
                    (&mut &mut *tokens).try_for_each(|token| queues.send(cx, types, slot, &token))
                });
                sent.map_err(|error| world.blame(port.id, error))
            };
        for (port, tokens) in &graph.declared.initial_tokens {
            send_all(self, *port, port.first_slot, &mut tokens.iter())?;
        }
        for &(inside, outside) in graph.exits.iter().rev() {
            for (from, to) in inside.slots().zip(outside.slots()) {
                let tokens = std::mem::take(&mut self.waiting[from]);
                send_all(self, outside, to, &mut tokens.iter().cloned())?;
                tokens.into_iter().for_each(|token| self.ledger.release(token));
            }
        }
        Ok(())
    }

    /// Moves the next token of each channel of `inputs` to its slot.
    pub fn take(&mut self, inputs: &[Port], slots: &mut [Slot]) {
        for slot in inputs.iter().flat_map(|port| port.slots()) {
            match self.waiting[slot].pop_front() {
                Some(token) => {
                    self.ledger.release(std::mem::replace(&mut self.latest[slot], token.clone()));
                    slots[slot] = Slot { token: Some(token), is_present: true };
                }
                None => slots[slot].is_present = false,
            }
        }
    }

    /// Passes on what a firing left in the slots of `outputs`.
    pub fn pass_on(
        &mut self,
        cx: &mut Context,
        types: &[Type],
        outputs: &[Port],
        slots: &mut [Slot],
    ) -> Result<()> {
        for slot in outputs.iter().flat_map(|port| port.slots()) {
            if let (true, Some(token)) = (std::mem::take(&mut slots[slot].is_present), &slots[slot].token) {
                self.ledger.replace(&mut self.latest[slot], token.clone());
                self.send(cx, types, slot, token)?;
            }
        }
        Ok(())
    }

    fn send(&mut self, cx: &mut Context, types: &[Type], writer: usize, token: &Value) -> Result<()> {
        for &(reader, port) in &self.readers[writer] {
            let converted = match (token, &types[port.index()]) {
                (Value::Double(_), Type::Double)
                | (Value::Int(_), Type::Int)
                | (_, Type::Unknown | Type::General) => token.clone(),
                (_, ty) => convert(cx, token.clone(), ty)?,
            };
            self.ledger.hold(&converted);
            self.waiting[reader].push_back(converted);
        }
        Ok(())
    }
}
