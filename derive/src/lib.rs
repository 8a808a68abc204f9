//! The derive macro for blocks. Use it through `sdi-netlist`, whose items its code names.

mod docs;

use heck::ToSnakeCase;
use proc_macro::TokenStream;
use quote::{ToTokens, quote};
use syn::{Field, GenericArgument, ItemStruct, PathArguments, Type, parse_macro_input};

/// Does what rust-hdl's `LogicBlock` does, and three things more.
///
/// - It implements `Blank`, so that a constructor names only the fields that are not defaults.
/// - A field with `#[init(value)]` starts as that. Such a block needs no constructor, so it gets
///   `Default` too.
/// - It gives the emitter the block's name, the first sentence of its documentation, and the
///   documentation of its ports. A block with none has that of its file.
#[proc_macro_derive(Block, attributes(init))]
pub fn derive_block(input: TokenStream) -> TokenStream {
    let block = parse_macro_input!(input as ItemStruct);
    let (name, (generics, arguments, bounds)) = (&block.ident, block.generics.split_for_impl());
    let label = |field: &Field| field.ident.as_ref().map(ToString::to_string).unwrap_or_default();

    // As in rust-hdl, a field whose name begins with an underscore is no hardware.
    let hardware = Vec::from_iter(block.fields.iter().filter(|f| !label(f).starts_with('_')));
    let parts = Vec::from_iter(hardware.iter().map(|field| &field.ident));
    let labels = hardware.iter().map(|field| label(field));
    let ports = hardware.iter().filter_map(|field| {
        let (label, text, value) = (label(field), docs::text(&field.attrs), port_type(&field.ty)?);
        let fields = quote!((&&Of::<#value>::TYPE).texts());
        Some(quote!(PortText { signal: #label, text: #text, fields: #fields }))
    });
    let (kind, summary) = (name.to_string().to_snake_case(), docs::summary(&block));
    let blanks = block.fields.iter().map(|field @ Field { ident, ty, .. }| match init(field) {
        Some(value) => quote!(#ident: #value),
        None => quote!(#ident: (&&Of::<#ty>::TYPE).fresh()),
    });
    let default = block.fields.iter().find_map(init).map(|_| {
        quote! {
            impl #generics Default for #name #arguments #bounds {
                fn default() -> Self {
                    ::sdi_netlist::Blank::blank()
                }
            }
        }
    });

    quote! {
        const _: () = {
            use ::sdi_netlist::derived::{self, DefaultOrBlank as _, Of, PortText, Texts as _};

            impl #generics derived::Block for #name #arguments #bounds {
                fn connect_all(&mut self) {
                    derived::Logic::connect(self);
                    #(self.#parts.connect_all();)*
                }

                fn update_all(&mut self) {
                    derived::Logic::update(self);
                    #(self.#parts.update_all();)*
                }

                fn has_changed(&self) -> bool {
                    false #(|| self.#parts.has_changed())*
                }

                fn accept(&self, name: &str, probe: &mut dyn derived::Probe) {
                    derived::introduce(|| derived::About {
                        kind: #kind,
                        summary: #summary,
                        ports: vec![#(#ports),*],
                    });
                    probe.visit_start_scope(name, self);
                    #(self.#parts.accept(#labels, probe);)*
                    probe.visit_end_scope(name, self);
                }
            }

            impl #generics ::sdi_netlist::Blank for #name #arguments #bounds {
                fn blank() -> Self {
                    Self { #(#blanks),* }
                }
            }

            #default
        };
    }
    .into()
}

fn init(field: &Field) -> Option<&impl ToTokens> {
    let attribute = field.attrs.iter().find(|attribute| attribute.path().is_ident("init"))?;
    Some(&attribute.meta.require_list().expect("write #[init(value)]").tokens)
}

/// The `T` of `Signal<In, T>` or `Signal<Out, T>`, or of a list of those.
fn port_type(field: &Type) -> Option<&Type> {
    let last = match field {
        Type::Array(list) => return port_type(&list.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match Vec::from_iter(&arguments.args)[..] {
        [GenericArgument::Type(element)] if last.ident == "Vec" => port_type(element),
        [GenericArgument::Type(Type::Path(way)), GenericArgument::Type(value)]
            if last.ident == "Signal" && !way.path.is_ident("Local") =>
        {
            Some(value)
        }
        _ => None,
    }
}
