//! The two ways to declare a data type. They take only names and types, so any use is sound.

/// Declares a packed type, with a constant for each constructor and an enum to view a node through.
///
/// A constructor lists its head, the values of fixed size, and after `=>` its inline fields.
/// Only a type marked `shared` lets one value stand in several places.
///
/// ```
/// use siamang_rt::{Dense, Heap, packed};
///
/// packed! {
///     pub enum Exp<'r>: ExpView + shared {
///         Lit(value: i64),
///         Plus() => Dense<Exp, Exp>,
///     }
/// }
///
/// Heap::with(|heap| {
///     let one = heap.alloc(Exp::Lit, 1);
///     let two = heap.build(|out| out.write(Exp::Plus, ()).share(one).share(one));
///     let ExpView::Plus(fields) = two.view() else { panic!() };
///     assert!(matches!(fields.peek().view(), ExpView::Lit(1, ())));
/// });
/// ```
#[macro_export]
macro_rules! packed {
    (
        $(#[doc = $doc:literal])*
        $vis:vis enum $name:ident<$r:lifetime>: $view:ident $(+ $shared:ident)? {$(
            $(#[doc = $variant_doc:literal])*
            $variant:ident($($field:ident: $ty:ty),* $(,)?) $(=> $kids:ty)?,
        )*}
    ) => {
        $(#[doc = $doc])*
        #[allow(dead_code)]
        $vis enum $name {}

        #[doc = concat!("A node of [`", stringify!($name), "`]: its head, then a reader at its inline fields.")]
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        $vis enum $view<$r, Ending_: $crate::Ending> {$(
            $(#[doc = $variant_doc])*
            $variant($($ty,)* <$crate::packed!(@kids $($kids)?) as $crate::Kids>::Reader<$r, Ending_>),
        )*}

        #[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_parens)]
        #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms, clippy::type_complexity)]
        const _: () = {
            use $crate::internal as internal_;

            #[repr(u16)]
            enum Number_ { $($variant,)* }

            impl<$r> $name {$(
                $(#[doc = $variant_doc])*
                pub const $variant: $crate::Constructor<$name, ($($ty),*), $crate::packed!(@kids $($kids)?)> =
                    // SAFETY: the schema below is made from the same list.
                    unsafe { $crate::Constructor::new(Number_::$variant as u16) };
            )*}

            #[allow(clippy::extra_unused_lifetimes)]
            const fn layouts_<$r>() -> &'static [internal_::Layout] {
                const { &[$(internal_::Layout::new(
                    Number_::$variant as u16,
                    <($($ty),*) as $crate::Value<$r>>::SHAPE,
                    <$crate::packed!(@kids $($kids)?) as $crate::Kids>::KID,
                ),)*] }
            }

            // SAFETY: the constants, the schema and the views are made from the same list.
            unsafe impl $crate::Packed for $name {
                type View<$r, Ending_: $crate::Ending> = $view<$r, Ending_>;
                const SHARED: bool = $crate::packed!(@shared $($shared)?);
                const SCHEMA: &'static internal_::Schema =
                    &internal_::Schema { name: stringify!($name), shared: <Self as $crate::Packed>::SHARED, constructors: layouts_() };

                #[inline(always)]
                unsafe fn open<$r, Ending_: $crate::Ending>(tag: u8, node: internal_::Addr, ending: Ending_) -> $view<$r, Ending_> {
                    // SAFETY: the node was written by the constructor whose number it holds.
                    unsafe {
                        let number = <Self as $crate::Packed>::SCHEMA.number(tag, node);
                        $(if number == Number_::$variant as u16 {
                            let (($($field),*), reader) = internal_::open($name::$variant, node, ending);
                            return $view::$variant($($field,)* reader);
                        })*
                        ::core::hint::unreachable_unchecked()
                    }
                }
            }
        };
    };
    (@kids) => { () };
    (@kids $kids:ty) => { $kids };
    (@shared) => { false };
    (@shared shared) => { true };
}

/// Declares an ordinary `Copy` struct or enum that can be stored in packed data and leave a scope.
/// Its lifetime, if it has one, is named `'r`.
///
/// ```
/// use siamang_rt::{Heap, plain};
///
/// plain! {
///     pub enum Answer {
///         Unknown,
///         Known(value: i64),
///     }
/// }
///
/// let answer = Heap::with(|heap| heap.scope::<Answer>(|_| Answer::Known(42)));
/// assert!(matches!(answer, Answer::Known(42)));
/// ```
#[macro_export]
macro_rules! plain {
    (
        $(#[doc = $doc:literal])*
        $vis:vis struct $name:ident $(<$r:lifetime>)? { $($field:ident: $ty:ty,)* }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy)]
        #[allow(dead_code, clippy::type_complexity, clippy::upper_case_acronyms)]
        $vis struct $name $(<$r>)? { $(pub $field: $ty,)* }

        // SAFETY: the shape, `load` and `store` go through the same fields, each a `Value<'r>`.
        #[allow(unused_mut, unused_variables, unused_unsafe)]
        unsafe impl<'r> $crate::Value<'r> for $name $(<$r>)? {
            type At<'s> = $crate::plain!(@at $name 's $($r)?);
            const SHAPE: $crate::internal::Shape =
                $crate::internal::Shape::product(&[$(<$ty as $crate::Value<'r>>::SHAPE),*]);
            #[inline(always)]
            unsafe fn load(mut at: $crate::internal::Addr) -> Self {
                // SAFETY: the caller's promise.
                unsafe { $name { $($field: $crate::internal::load_next(&mut at),)* } }
            }
            #[inline(always)]
            unsafe fn store(self, mut at: $crate::internal::Addr) {
                // SAFETY: the caller's promise.
                unsafe { $($crate::internal::store_next(self.$field, &mut at);)* }
            }
        }
    };
    (
        $(#[doc = $doc:literal])*
        $vis:vis enum $name:ident $(<$r:lifetime>)? {$(
            $(#[doc = $variant_doc:literal])*
            $variant:ident $(($($field:ident: $ty:ty),* $(,)?))?,
        )*}
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy)]
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms, clippy::type_complexity)]
        $vis enum $name $(<$r>)? {$(
            $(#[doc = $variant_doc])*
            $variant $(($($ty),*))?,
        )*}

        #[allow(non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        const _: () = {
            enum Number_ { $($variant,)* }
            const IS_TAGGED_: bool = [$(Number_::$variant),*].len() > 1;

            // SAFETY: the shape, `load` and `store` go through the same variants, whose fields are each a `Value<'r>`.
            unsafe impl<'r> $crate::Value<'r> for $name $(<$r>)? {
                type At<'s> = $crate::plain!(@at $name 's $($r)?);
                const SHAPE: $crate::internal::Shape = $crate::internal::Shape::sum(const { &[$(
                    $crate::internal::Shape::product(&[$($(<$ty as $crate::Value<'r>>::SHAPE),*)?]),
                )*] });
                #[inline(always)]
                unsafe fn load(mut at: $crate::internal::Addr) -> Self {
                    // SAFETY: the caller's promise.
                    unsafe {
                        let number: u8 = if IS_TAGGED_ { $crate::internal::load_next(&mut at) } else { 0 };
                        $(if number == Number_::$variant as u8 {
                            return $name::$variant $(($($crate::internal::load_next::<$ty>(&mut at)),*))?;
                        })*
                        ::core::hint::unreachable_unchecked()
                    }
                }
                #[inline(always)]
                unsafe fn store(self, mut at: $crate::internal::Addr) {
                    match self {$(
                        // SAFETY: the caller's promise.
                        $name::$variant $(($($field),*))? => unsafe {
                            if IS_TAGGED_ {
                                $crate::internal::store_next(Number_::$variant as u8, &mut at);
                            }
                            $($($crate::internal::store_next($field, &mut at);)*)?
                        },
                    )*}
                }
            }
        };
    };
    (@at $name:ident $s:lifetime) => { $name };
    (@at $name:ident $s:lifetime $r:lifetime) => { $name<$s> };
}
