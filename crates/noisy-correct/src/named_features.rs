//! Features that a model file refers to by name.

/// Declares a struct with an `f32` for each feature, the features' `NAMES`, and their `values` in that order.
///
/// Model files store weights under these names, so a feature must keep its name and its meaning.
macro_rules! named_features {
    ($(#[$attribute:meta])* $visibility:vis $name:ident {
        $($(#[$field_attribute:meta])* $field:ident,)*
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        $visibility struct $name {
            $($(#[$field_attribute])* pub $field: f32,)*
        }

        impl $name {
            pub const NAMES: &'static [&'static str] = &[$(stringify!($field)),*];

            pub fn values(self) -> [f32; Self::NAMES.len()] {
                [$(self.$field),*]
            }
        }
    };
}

pub(crate) use named_features;
