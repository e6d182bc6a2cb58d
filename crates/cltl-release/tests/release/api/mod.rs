//! Each released item, used as a caller would use it. Compiling is the test.
//!
//! A signature here is a caller's, so an item may become more general. Generics and `where` clauses are in
//! square brackets, and the receiver is `this`.

#![expect(dead_code, reason = "these functions are compiled and never called")]

/// Calls each method with arguments of the released types, and wants the released result.
macro_rules! methods {
    (impl $([$($generics:tt)*])? for $owner:ty $(where [$($bounds:tt)*])?;
        $(fn $name:ident $([$($own:tt)*])? ($($argument:ident: $type:ty),*)
            $(-> $result:ty)? $(where [$($own_bounds:tt)*])?;)*
        $(const fn $constant:ident ($($input:ident: $input_type:ty),*) -> $output:ty;)*
    ) => {
        const _: () = {
            struct Caller<T: ?Sized>(std::marker::PhantomData<T>);
            #[allow(clippy::wrong_self_convention, clippy::new_ret_no_self)]
            impl<$($($generics)*)?> Caller<$owner> where $($($bounds)*)? {
                $(fn $name<$($($own)*)?>($($argument: $type),*) $(-> $result)? where $($($own_bounds)*)? {
                    <$owner>::$name($($argument),*)
                })*
                $(const fn $constant($($input: $input_type),*) -> $output {
                    <$owner>::$constant($($input),*)
                })*
            }
        };
    };
}

/// The same for the functions of a module.
macro_rules! functions {
    (in $module:path;
        $(fn $name:ident $([$($own:tt)*])? ($($argument:ident: $type:ty),*)
            -> $result:ty $(where [$($bounds:tt)*])?;)*
    ) => {
        const _: () = {
            use $module as released;
            $(fn $name<$($($own)*)?>($($argument: $type),*) -> $result where $($($bounds)*)? {
                released::$name($($argument),*)
            })*
        };
    };
}

/// Wants a type to implement some traits, by making them the supertraits of one that it implements.
macro_rules! implements {
    ($([$($parameter:tt),*])? for $type:ty: [$($traits:tt)*] $(where [$($bounds:tt)*])?) => {
        const _: () = {
            trait Released<$($($parameter),*)?>: $($traits)* where Self: Sized, $($($bounds)*)? {}
            impl<$($($parameter),*)?> Released<$($($parameter),*)?> for $type where $($($bounds)*)? {}
        };
    };
}

/// Wants two modules to give these names to the same items. Two globs that disagree on a name are an error.
macro_rules! same {
    ($($left:ident)::+, $($right:ident)::+: $($name:ident),*) => {
        #[allow(unused_imports)]
        #[deny(ambiguous_glob_imports)]
        const _: () = {
            mod both {
                mod left {
                    pub(crate) use $($left)::+::{$($name),*};
                }
                mod right {
                    pub(crate) use $($right)::+::{$($name),*};
                }
                pub(crate) use self::{left::*, right::*};
            }
            use both::{$($name),*};
        };
    };
}

mod automata;
mod bounds;
mod dve;
mod emptiness;
mod hoa;
mod logic;
mod paths;
mod stateright;
mod traits;
mod translate;

/// Wants a value to have this type.
fn is<T>(_: T) {}
