//! A later field is opened only by the end of the field before it.

include!("../tree.rs");

fn end<'i>(_: At<'_, 'i, Tree>) -> End<'i> {
    unimplemented!()
}

fn crossed<'r>(a: Fields<'r, Dense<Tree, Tree>, ()>, b: Fields<'r, Dense<Tree, Tree>, ()>) -> Ref<'r, Tree> {
    letloc!(a_end);
    letloc!(b_end);
    let ((_, after_a), (left_of_b, _)) = (a.first(a_end), b.first(b_end));
    after_a.after(end(left_of_b))
}

fn left_for_whole<'i>(fields: Fields<Dense<Tree, Tree>, Until<'i>>) -> End<'i> {
    letloc!(left_end);
    end(fields.first(left_end).0)
}

fn main() {}
