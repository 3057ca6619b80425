//! The code for each production: pop what it needs, follow its recipe, push what is kept.

use super::generics::split;
use super::{Emitter, Parser, number, numbered};
use grammar_front::cfg::{ProductionId, Symbol};
use grammar_front::meaning::{Build, ValueType};
use grammar_front::plan::{Operand, SpanSource, Step};
use grammar_front::util::{CollectVec, Id};
use grammar_runtime::__private::MAX_SPECIALISED;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::BTreeMap;
use std::ops::Range;

/// Up to this many productions are told apart by tests, which are predicted better than a jump.
const MAX_TESTED: usize = 32;

impl Emitter<'_> {
    pub(super) fn reductions(&self) -> TokenStream {
        let (generics, _, bounds) = split(&self.signature.named_generics);
        let (value, error, context) =
            (self.value_type(), self.error_type(), self.signature.context_type());
        let (functions, dispatch) = self
            .parser
            .map_or((quote!(), quote!(__rt::mismatch())), |parser| self.dispatch(parser));
        let reads_spans = self.parser.is_some_and(|parser| parser.plan.reads_spans);
        let count = self.parser.map_or(0, |parser| parser.tables.cfg.productions.len());
        let mut idle = vec![0; count.div_ceil(8)];
        for production in self.parser.iter().flat_map(|parser| parser.plan.idle.iter()) {
            idle[production.index() / 8] |= 1 << (production.index() % 8);
        }
        let idle = Literal::byte_string(&idle);
        let constants = (0..if count <= MAX_SPECIALISED { count } else { 0 }).map(number);
        let constants = constants.map(|production| quote!(__then(#production))).collect_vec();
        let as_constant = choose(&constants, quote!(__then(__production)));
        let recovering = self.parser.map(|parser| self.recovering(parser));
        let error_traits = self.error_traits();
        let shifts_end = self.block.lowered.cfg.has_written_end();
        quote! {
            #functions

            impl #generics __rt::Actions<'input, #error, #context> for Grammar #bounds {
                type Value = #value;

                const READS_SPANS: __rt::bool = #reads_spans;
                const SHIFTS_END: __rt::bool = #shifts_end;
                const IDLE: &'static [__rt::u8] = #idle;
                const ERROR_TRAITS: __rt::ErrorTraits<#error> = #error_traits;

                #[cfg_attr(not(debug_assertions), inline(always))]
                #[allow(clippy::all, clippy::pedantic)]
                fn as_constant<__Next>(__production: __rt::u16, __then: impl ::core::ops::FnOnce(__rt::u16) -> __Next) -> __Next {
                    #as_constant
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn reduce<__Next>(
                    __production: __rt::u16,
                    __operands: &mut __rt::Operands<'_, Self::Value>,
                    __context: &mut #context,
                    __then: impl ::core::ops::FnOnce(__rt::u16) -> __Next,
                ) -> __rt::Result<__Next, __rt::Halt<#error>> {
                    #dispatch
                }

                #recovering
            }
        }
    }

    /// `Actions::reduce_recovering`, if any action has `@errors` or `@repaired`.
    fn recovering(&self, parser: &Parser) -> TokenStream {
        let mut alike = BTreeMap::<ProductionId, Vec<Literal>>::new();
        for (production, recipe) in parser.plan.recipes.entries() {
            if recipe.meets_recovery() {
                let first = parser.plan.first_alike[production];
                alike.entry(first).or_default().push(number(production.index()));
            }
        }
        let arms = alike.into_iter().map(|(production, indices)| {
            let body = Reduction { emitter: self, parser, production }.work();
            quote!(#(#indices)|* => { #body })
        });
        let arms: Vec<_> = arms.collect();
        if arms.is_empty() {
            return quote!();
        }
        let (error, context) = (self.error_type(), self.signature.context_type());
        quote! {
            #[allow(irrefutable_let_patterns, unreachable_code, unreachable_patterns, clippy::all, clippy::pedantic)]
            fn reduce_recovering(
                __production: __rt::u16,
                __operands: &mut __rt::Operands<'_, Self::Value>,
                __context: &mut #context,
                __errors: &mut __rt::Errors<'_, #error>,
            ) -> __rt::Result<__rt::bool, __rt::Halt<#error>> {
                match __production {
                    #(#arms)*
                    _ => return __rt::Ok(false),
                }
                __rt::Ok(true)
            }
        }
    }

    /// A function for each production that does something, and the code that calls them.
    fn dispatch(&self, parser: &Parser) -> (TokenStream, TokenStream) {
        let cfg = &parser.tables.cfg;
        let is_specialised = cfg.productions.len() <= MAX_SPECIALISED;
        let inline = is_specialised.then(|| quote!(#[inline]));
        let (value, error, context) =
            (self.value_type(), self.error_type(), self.signature.context_type());
        let (mut functions, mut arms) = (Vec::new(), Vec::new());
        for production in cfg.productions.ids() {
            let first = parser.plan.first_alike[production];
            let (index, name) = (number(production.index()), numbered("reduce", first.index()));
            let is_idle = parser.plan.idle.contains(production);
            arms.push(match (is_specialised, is_idle) {
                (true, true) => quote!(__rt::Ok(__then(#index))),
                (true, false) => {
                    quote!(__rt::proceed(__Reductions::#name(__operands, __context), #index, __then))
                }
                (false, true) => quote!(__rt::None,),
                (false, false) => quote!(__rt::Some(Self::#name),),
            });
            if !is_idle && first == production {
                functions.push((name, Reduction { emitter: self, parser, production }.body()));
            }
        }
        let (table, dispatch) = if is_specialised {
            (quote!(), choose(&arms, quote!(__rt::Ok(__then(__production)))))
        } else {
            let count = number(arms.len());
            (
                quote!(const __ALL: [__rt::Reducer<#value, #context, #error>; #count] = [#(#arms)*];),
                quote!(__rt::reduce_by(
                    &__Reductions::__ALL,
                    __production,
                    __operands,
                    __context,
                    __then
                )),
            )
        };
        let (names, bodies): (Vec<_>, Vec<_>) = functions.into_iter().unzip();
        let (generics, _, bounds) = split(&self.signature.named_generics);
        let functions = quote! {
            #[allow(dead_code)]
            struct __Reductions<__V, __C>(__rt::PhantomData<(__V, __C)>);

            #[allow(irrefutable_let_patterns, unreachable_code, unreachable_patterns, clippy::all, clippy::pedantic)]
            impl #generics __Reductions<#value, #context> #bounds {
                #table

                #(#inline
                fn #names(__operands: &mut __rt::Operands<'_, #value>, __context: &mut #context) -> __rt::Result<(), __rt::Halt<#error>> {
                    #bodies
                    __rt::Ok(())
                })*
            }
        };
        (functions, dispatch)
    }
}

/// The one of `arms` that `__production` is the index of, or else `other`.
fn choose(arms: &[TokenStream], other: TokenStream) -> TokenStream {
    if (1..=MAX_TESTED).contains(&arms.len()) {
        let (count, halved) = (number(arms.len()), halve(arms, 0));
        return quote!(if __production < #count { #halved } else { #other });
    }
    let indices = (0..arms.len()).map(number);
    quote!(match __production { #(#indices => #arms,)* _ => #other })
}

/// A binary search among `arms`, which are those from the production `first` on.
fn halve(arms: &[TokenStream], first: usize) -> TokenStream {
    if let [only] = arms {
        return only.clone();
    }
    let (low, high) = arms.split_at(arms.len() / 2);
    let middle = first + low.len();
    let (low, high, middle) = (halve(low, first), halve(high, middle), number(middle));
    quote!(if __production < #middle { #low } else { #high })
}

struct Reduction<'a> {
    emitter: &'a Emitter<'a>,
    parser: &'a Parser,
    production: ProductionId,
}

impl Reduction<'_> {
    fn symbols(&self) -> &[Symbol] {
        &self.parser.tables.cfg.productions[self.production].symbols
    }

    /// Its code outside recovery.
    fn body(&self) -> TokenStream {
        let (error, work) = (self.emitter.error_type(), self.work());
        match self.parser.plan.recipes[self.production].meets_recovery() {
            true => quote!(let __errors = &mut __rt::Errors::<#error>::stopping(); #work),
            false => work,
        }
    }

    /// Its code, which may need `__errors`.
    fn work(&self) -> TokenStream {
        let (plan, emitter, symbols) = (&self.parser.plan, self.emitter, self.symbols());
        let recipe = &plan.recipes[self.production];
        let rule = Symbol::Rule(self.parser.tables.cfg.productions[self.production].rule);
        // A list stays on the stack while it grows.
        let builds = &emitter.block.lowered.meaning.builds;
        let appends = recipe
            .steps
            .iter()
            .any(|step| step.is_live && matches!(builds[step.alternative], Build::Append(_)));
        let is_popped = |index: usize| {
            plan.keeps_value(symbols[index])
                && !(appends && index == 0)
                && plan.spread(rule).is_none()
        };
        let pushes = plan.keeps_value(rule) && !appends && plan.spread(rule).is_none();
        // So does the first symbol's extent, if the rule always starts there.
        let leading = self.parser.tables.sets.leading(symbols).len();
        let extent_stays = plan.keeps_extent(rule) && leading == 1;
        let mut code = TokenStream::new();
        if recipe.meets_recovery() {
            code.extend(quote!(let __repaired = __errors.repaired();));
        }
        if pushes && !(0..symbols.len()).any(is_popped) {
            code.extend(quote!(__operands.make_room()?;));
        }
        for (index, &symbol) in symbols.iter().enumerate().rev() {
            let (value, extent) = (numbered("symbol", index), numbered("extent", index));
            if is_popped(index) {
                let pop = emitter.pop(symbol);
                code.extend(quote!(let #value = #pop;));
            }
            if index == 0 && extent_stays {
                code.extend(quote!(let #extent = *__operands.top_extent();));
            } else if plan.keeps_extent(symbol) {
                code.extend(quote!(let #extent = __operands.pop_extent();));
            }
        }
        code.extend(
            recipe
                .steps
                .iter()
                .enumerate()
                .filter(|(_, step)| step.is_live)
                .map(|(index, step)| self.step(index, step)),
        );
        if pushes {
            let (variant, result) =
                (emitter.variant(rule), self.operand(&recipe.result, Span::call_site()));
            code.extend(quote!(__operands.push(#variant(#result));));
        }
        if extent_stays && plan.reads_end(rule) {
            code.extend(quote!(__operands.top_extent().end = __operands.last().end;));
        } else if plan.keeps_extent(rule) && !extent_stays {
            let extent = self.extent(0..leading, quote!(__operands.last().end));
            code.extend(quote!(__operands.push_extent(#extent)?;));
        }
        code
    }

    /// A type error in a step is the alternative's, so that is where its tokens point.
    fn step(&self, index: usize, step: &Step) -> TokenStream {
        let (emitter, lowered) = (self.emitter, &self.emitter.block.lowered);
        let alternative = &lowered.cfg.alternatives[step.alternative];
        let at = emitter.pointing_at(alternative.location);
        let type_id = lowered.meaning.rule_types[alternative.rule];
        let operands: Vec<_> =
            step.operands.iter().map(|operand| self.operand(operand, at)).collect();
        let (name, value_type, last) =
            (numbered("step", index), emitter.type_of(type_id), operands.last());
        let (empty, append) = match lowered.meaning.types.all[type_id] {
            ValueType::List(_) => {
                (quote_spanned!(at=> __rt::List::empty()), quote_spanned!(at=> __rt::List::append))
            }
            _ => (quote_spanned!(at=> __rt::Default::default()), quote_spanned!(at=> __rt::extend)),
        };
        let value = match &lowered.meaning.builds[step.alternative] {
            Build::Nothing | Build::Tuple(_) => quote_spanned!(at=> (#(#operands,)*)),
            Build::Forward(_) => quote!(#last),
            Build::Present => quote!(__rt::Some(#last)),
            Build::Absent => quote!(__rt::None),
            Build::Empty => empty,
            Build::Singleton
                if matches!(lowered.meaning.types.all[type_id], ValueType::List(_)) =>
            {
                quote_spanned!(at=> __rt::List::single(#last))
            }
            Build::Singleton => quote_spanned!(at=> {
                let mut __list: #value_type = #empty;
                #append(&mut __list, #last);
                __list
            }),
            Build::Append(_) => {
                let payload = emitter.payload(Symbol::Rule(alternative.rule));
                return quote_spanned!(at=> #append(__operands.top(#payload), #last););
            }
            Build::Action(action) => {
                let (function, owner) =
                    (numbered("action", step.alternative.index()), emitter.value_type());
                let arguments = emitter
                    .context_of(action)
                    .map(|index| emitter.signature.context_argument(index))
                    .chain(operands.clone());
                let mut call = quote!(<#owner>::#function(#(#arguments),*));
                if step.operands.contains(&Operand::Errors) {
                    call = quote!(match #call { __value => { __errors.check()?; __value } });
                }
                match action.may_fail {
                    true if emitter.block.surface.error_type.is_none() => {
                        quote!(__rt::DeclareTypeErrorInTheGrammar::absent(#call))
                    }
                    true => {
                        let span = self.span(&step.symbols);
                        quote!(match #call {
                            __rt::Ok(__value) => __value,
                            __rt::Err(__error) => return __rt::Err(__rt::Halt::Action(__error, #span)),
                        })
                    }
                    false => call,
                }
            }
        };
        quote!(let #name: #value_type = #value;)
    }

    fn operand(&self, operand: &Operand, at: Span) -> TokenStream {
        let local = |mut name: Ident| {
            name.set_span(at);
            quote!(#name)
        };
        match operand {
            Operand::Symbol(index) if self.parser.plan.keeps_value(self.symbols()[*index]) => {
                local(numbered("symbol", *index))
            }
            Operand::Symbol(_) => quote_spanned!(at=> ()),
            Operand::Step(index) => local(numbered("step", *index)),
            Operand::Span(range) => self.span(range),
            Operand::Errors => quote!(__errors),
            Operand::Repaired(Range { start, end }) => quote!(__repaired.within(#start, #end)),
        }
    }

    fn span(&self, range: &Range<usize>) -> TokenStream {
        let extent = match SpanSource::of(&self.parser.tables.sets, self.symbols(), range) {
            SpanSource::LastToken => return quote!(__operands.last()),
            SpanSource::BeforeFirst => self.extent(0..0, quote!(__extent0.before)),
            SpanSource::Extents { leading, last } => {
                let last = last.map_or(quote!(__operands.last()), |index| {
                    quote::ToTokens::into_token_stream(numbered("extent", index))
                });
                self.extent(leading, quote!(#last.end))
            }
        };
        quote!(#extent.span())
    }

    /// The extent that starts in one of the `leading` symbols and ends at `end`.
    fn extent(&self, leading: Range<usize>, end: TokenStream) -> TokenStream {
        let mut extents = leading.map(|index| numbered("extent", index));
        match extents.next() {
            Some(first) => quote!(#first #(.and(#extents))* .until(#end)),
            None => quote!(__rt::Extent::empty(#end)),
        }
    }
}
