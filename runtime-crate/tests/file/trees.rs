//! One type, `data Exp = Lit Int | Op Sign Exp Char Exp`, as a boxed model and in three layouts.

use siamang_rt::{Heap, Indexed, Offset, Ref, packed, plain};

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Lit(i64),
    Op(bool, Box<Model>, char, Box<Model>),
}

/// A xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    pub fn model(&mut self, leaves: usize) -> Model {
        if leaves == 1 {
            return Model::Lit(self.below(1000) as i64 - 500);
        }
        let left = 1 + self.below(leaves - 1);
        let (sign, mark) = (self.below(2) == 0, ['+', 'é', '*'][self.below(3)]);
        Model::Op(
            sign,
            self.model(left).into(),
            mark,
            self.model(leaves - left).into(),
        )
    }
}

plain! {
    pub enum Sign {
        Minus,
        Plus,
    }
}

packed! {
    pub enum Dense<'r>: DenseView + shared {
        Lit(value: i64),
        Op(sign: Sign, mark: char) => Indexed<Dense, Dense>,
    }
}

packed! {
    pub enum Measured<'r>: MeasuredView + shared {
        Lit(value: i64),
        Op(sign: Sign, mark: char) => Offset<Measured, Measured>,
    }
}

packed! {
    pub enum Linked<'r>: LinkedView + shared {
        Lit(value: i64),
        Op(sign: Sign, left: Ref<'r, Linked>, mark: char) => Linked,
    }
}

pub const DENSE: &str = "() = () *1\nExp = Lit i64 | Op =2 #1 char #1\nSign = Minus | Plus";
pub const LINKED: &str = "() = () *1\nExp = Lit i64 | Op =2 *1 char #1\nSign = Minus | Plus";

pub trait Layout: siamang_rt::Packed {
    const DESCRIPTION: &str;
    fn fields(value: Ref<'_, Self>) -> Result<(Sign, Ref<'_, Self>, char, Ref<'_, Self>), i64>;

    fn model(value: Ref<'_, Self>) -> Model {
        match Self::fields(value) {
            Ok((sign, left, mark, right)) => Model::Op(
                matches!(sign, Sign::Plus),
                Self::model(left).into(),
                mark,
                Self::model(right).into(),
            ),
            Err(number) => Model::Lit(number),
        }
    }
}

impl Layout for Dense {
    const DESCRIPTION: &str = DENSE;
    fn fields(value: Ref<'_, Self>) -> Result<(Sign, Ref<'_, Self>, char, Ref<'_, Self>), i64> {
        match value.view() {
            DenseView::Lit(number, ()) => Err(number),
            DenseView::Op(sign, mark, kids) => Ok((sign, kids.peek(), mark, kids.leap())),
        }
    }
}

impl Layout for Measured {
    const DESCRIPTION: &str = DENSE;
    fn fields(value: Ref<'_, Self>) -> Result<(Sign, Ref<'_, Self>, char, Ref<'_, Self>), i64> {
        match value.view() {
            MeasuredView::Lit(number, ()) => Err(number),
            MeasuredView::Op(sign, mark, kids) => Ok((sign, kids.peek(), mark, kids.skip())),
        }
    }
}

impl Layout for Linked {
    const DESCRIPTION: &str = LINKED;
    fn fields(value: Ref<'_, Self>) -> Result<(Sign, Ref<'_, Self>, char, Ref<'_, Self>), i64> {
        match value.view() {
            LinkedView::Lit(number, ()) => Err(number),
            LinkedView::Op(sign, left, mark, right) => Ok((sign, left, mark, right)),
        }
    }
}

/// A node whose fields are indirections, or copies of leaves.
pub fn join<'r>(
    heap: &mut Heap<'r>,
    sign: Sign,
    left: Ref<'r, Dense>,
    mark: char,
    right: Ref<'r, Dense>,
) -> Ref<'r, Dense> {
    heap.build(|out| out.write(Dense::Op, (sign, mark)).share(left).share(right))
}

pub fn build<'r>(heap: &mut Heap<'r>, model: &Model) -> Ref<'r, Dense> {
    match model {
        Model::Lit(number) => heap.alloc(Dense::Lit, *number),
        Model::Op(is_plus, left, mark, right) => {
            let (left, right) = (build(heap, left), build(heap, right));
            join(
                heap,
                if *is_plus { Sign::Plus } else { Sign::Minus },
                left,
                *mark,
                right,
            )
        }
    }
}
