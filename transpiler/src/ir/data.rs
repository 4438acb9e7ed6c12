use super::Origin;

index_vec::define_index_type! {
    /// A monomorphic algebraic type.
    pub struct DataId = u32;
}

/// A constructor, by its position in the declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConId {
    pub data: DataId,
    pub index: usize,
}

/// An algebraic type whose fields have the types `T` of one IR.
#[derive(Clone, Debug)]
pub struct DataType<T> {
    /// A list is named `List`, and its constructors are `Nil` then `Cons`.
    pub origin: Origin,
    pub constructors: Vec<Constructor<T>>,
    pub is_list: bool,
    pub is_newtype: bool,
}

#[derive(Clone, Debug)]
pub struct Constructor<T> {
    pub name: String,
    pub comment: Vec<String>,
    pub fields: Vec<Field<T>>,
}

#[derive(Clone, Debug)]
pub struct Field<T> {
    /// The record label.
    pub name: Option<String>,
    pub ty: T,
}
