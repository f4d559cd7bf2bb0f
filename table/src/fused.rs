//! All the numeric formulas as one kernel, so that they share subexpressions and one pass.

use std::sync::OnceLock;

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int32Type, Int64Type};
use deferent_core::kernel::{Builder, Column, ColumnCode, ColumnMut, Input, Reg, Scalar, Type, UnaryOp};
use deferent_core::{Elements, Nullable, adopt_register, lower, lower_nullable};
use rustc_hash::FxHashMap;

use crate::Environment;
use crate::cells::Cells;
use crate::formula::{Formula, Longs};

pub struct Fused {
    /// The slots that the kernel reads, with their types.
    inputs: Vec<(usize, Type)>,
    /// The slots of the formulas that it computes, with their types.
    pub outputs: Vec<(usize, Type)>,
    first_formula: usize,
    /// For batches with no null, and for the others.
    code: [OnceLock<Option<ColumnCode>>; 2],
}

impl Fused {
    /// `types` has the type of each slot before the formulas', where the kernel has that type.
    pub fn new(env: &Environment, formulas: &mut [Formula], mut types: Vec<Option<Type>>) -> Self {
        let (first_formula, mut inputs, mut outputs) = (types.len(), Vec::new(), Vec::new());
        for formula in formulas {
            let mut ty = try_alone(env, formula, &types);
            if ty.is_none() && formula.longs == Longs::WidenedIfRefused {
                formula.longs = Longs::Widened;
                ty = try_alone(env, formula, &types);
                formula.longs = if ty.is_some() { Longs::Widened } else { Longs::WidenedIfRefused };
            }
            outputs.extend(ty.map(|ty| (types.len(), ty)));
            let read = formula.inputs.iter().filter(|&&slot| ty.is_some() && slot < first_formula);
            inputs.extend(read.filter_map(|&slot| Some((slot, types[slot]?))));
            types.push(ty);
        }
        inputs.sort_unstable_by_key(|&(slot, _)| slot);
        inputs.dedup();
        Self { inputs, outputs, first_formula, code: Default::default() }
    }

    pub fn type_of(&self, slot: usize) -> Option<Type> {
        self.outputs
            .binary_search_by_key(&slot, |&(slot, _)| slot)
            .ok()
            .map(|position| self.outputs[position].1)
    }

    fn compile(&self, env: &Environment, formulas: &[Formula], has_nulls: bool) -> Option<ColumnCode> {
        let mut builder = Builder::default();
        let mut slots: FxHashMap<usize, Nullable> =
            self.inputs.iter().map(|&(slot, ty)| (slot, input(&mut builder, ty, has_nulls))).collect();
        let (mut values, mut flags) = (Vec::new(), Vec::new());
        for &(slot, _) in &self.outputs {
            let formula = &formulas[slot - self.first_formula];
            let operands: Vec<Nullable> = formula.inputs.iter().map(|slot| slots[slot]).collect();
            let result = lower_formula(env, &mut builder, formula, &operands)?;
            values.push(result.value);
            flags.extend(has_nulls.then(|| result.is_nil.unwrap_or_else(|| builder.whole(0, Type::Bool))));
            slots.insert(slot, result);
        }
        Some(ColumnCode::new(&builder.finish(&[values, flags].concat()), env.host.backend()))
    }

    /// Fills the formulas' slots, and gives the rows that are left to the evaluator.
    pub fn run(
        &self,
        env: &Environment,
        formulas: &[Formula],
        slots: &mut [Cells],
        rows: usize,
    ) -> Vec<usize> {
        let arrays: Vec<_> = self
            .inputs
            .iter()
            .filter_map(
                |&(slot, _)| if let Cells::Arrow(array) = &slots[slot] { Some(array.clone()) } else { None },
            )
            .collect();
        let has_nulls = arrays.iter().any(|array| array.null_count() > 0);
        let mut values: Vec<Elements> =
            self.outputs.iter().map(|&(_, ty)| Elements::zeroed(ty, rows)).collect();
        let mut flags = vec![vec![false; if has_nulls { rows } else { 0 }]; values.len()];
        let given_up =
            match self.code[usize::from(has_nulls)].get_or_init(|| self.compile(env, formulas, has_nulls)) {
                _ if self.outputs.is_empty() => Vec::new(),
                Some(code) => {
                    let unpacked: Vec<Unpacked> =
                        arrays.iter().map(|array| Unpacked::of(&**array, has_nulls)).collect();
                    let inputs: Vec<Column> = unpacked.iter().flat_map(Unpacked::columns).collect();
                    let flags = flags.iter_mut().filter(|_| has_nulls).map(|flags| ColumnMut::Bool(flags));
                    code.run(
                        &inputs,
                        &mut values
                            .iter_mut()
                            .filter_map(Elements::as_column_mut)
                            .chain(flags)
                            .collect::<Vec<_>>(),
                    )
                }
                None => (0..rows).collect(),
            };
        for ((&(slot, _), values), flags) in self.outputs.iter().zip(values).zip(flags) {
            slots[slot] = Cells::Numbers(values, flags);
        }
        given_up
    }
}

/// The type of a formula that lowers. One that does not may leave a builder in any state, so each gets its own.
fn try_alone(env: &Environment, formula: &Formula, types: &[Option<Type>]) -> Option<Type> {
    let mut builder = Builder::default();
    let operands: Vec<Nullable> = formula
        .inputs
        .iter()
        .map(|&slot| Some(input(&mut builder, types[slot]?, true)))
        .collect::<Option<_>>()?;
    lower_formula(env, &mut builder, formula, &operands).map(|result| result.value.ty())
}

/// A long as a double. The evaluator looks at those from 2^53 on, which may have no equal.
fn widen(builder: &mut Builder, long: Reg) -> Option<Reg> {
    let (double, bound) =
        (builder.convert(long, Type::Double), builder.constant(Scalar::Double((1_u64 << 53) as f64)));
    let size = builder.unary(UnaryOp::Abs, double)?;
    let is_large = deferent_core::BinaryOp::GreaterOrEqual.lower_comparison(builder, size, bound)?;
    builder.give_up_if(is_large).map(|()| double)
}

fn input(builder: &mut Builder, ty: Type, has_nulls: bool) -> Nullable {
    let value = builder.input(Input { ty, uniform: false });
    Nullable { value, is_nil: has_nulls.then(|| builder.input(Input { ty: Type::Bool, uniform: false })) }
}

fn lower_formula(
    env: &Environment,
    builder: &mut Builder,
    formula: &Formula,
    operands: &[Nullable],
) -> Option<Nullable> {
    let mut cx = env.context();
    let mut adopt = |operand: &Nullable| {
        let value = adopt_register(&mut cx, builder, operand.value)?;
        let widens = formula.longs == Longs::Widened && value.ty() == Type::Long;
        Some(Nullable { value: if widens { widen(builder, value)? } else { value }, ..*operand })
    };
    let operands: Vec<Nullable> = operands.iter().map(&mut adopt).collect::<Option<_>>()?;
    let result = match Nullable::any_nil(builder, &operands) {
        // In a language with no nil, a formula is not evaluated if any of its inputs is null.
        Some(is_nil) if env.language.nil_like(&0.0.into()).is_none() => {
            let outside = builder.enter_arm(is_nil, false)?;
            let value = lower(
                &mut cx,
                builder,
                &formula.code,
                &operands.iter().map(|operand| operand.value).collect::<Vec<_>>(),
            )?;
            builder.leave_arm(outside);
            Nullable { value, is_nil: Some(is_nil) }
        }
        _ => lower_nullable(&mut cx, builder, &formula.code, &operands)?,
    };
    let value =
        if formula.name.is_none() { env.language.lower_truth(builder, result.value)? } else { result.value };
    Some(Nullable { value, ..result })
}

/// An array, with a byte for each of its bits.
struct Unpacked<'a> {
    array: &'a dyn Array,
    truths: Vec<bool>,
    is_null: Option<Vec<bool>>,
}

impl<'a> Unpacked<'a> {
    fn of(array: &'a dyn Array, has_nulls: bool) -> Self {
        let is_null = has_nulls.then(|| {
            let mut flags = vec![false; array.len()];
            array
                .nulls()
                .into_iter()
                .for_each(|nulls| (!nulls.inner()).set_indices().for_each(|row| flags[row] = true));
            flags
        });
        Self {
            array,
            truths: array.as_boolean_opt().map(|array| array.values().iter().collect()).unwrap_or_default(),
            is_null,
        }
    }

    fn columns(&self) -> impl Iterator<Item = Column<'_>> {
        let values = (self
            .array
            .as_primitive_opt::<Float64Type>()
            .map(|array| Column::Double(array.values())))
        .or_else(|| self.array.as_primitive_opt::<Int64Type>().map(|array| Column::Long(array.values())))
        .or_else(|| self.array.as_primitive_opt::<Int32Type>().map(|array| Column::Int(array.values())))
        .unwrap_or(Column::Bool(&self.truths));
        [values].into_iter().chain(self.is_null.as_deref().map(Column::Bool))
    }
}
