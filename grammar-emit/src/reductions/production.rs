//! The code for one production: pop what it needs, follow its recipe, push what is kept.

use crate::{Emitter, number, numbered};
use grammar_front::Parser;
use grammar_front::cfg::{ProductionId, Symbol};
use grammar_front::meaning::{Action, Build, ValueType};
use grammar_front::plan::{Operand, SpanSource, Step};
use grammar_front::util::{CollectVec, Id};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::ops::Range;

pub(super) struct Reduction<'a> {
    pub(super) emitter: &'a Emitter<'a>,
    pub(super) parser: &'a Parser,
    pub(super) production: ProductionId,
}

impl Reduction<'_> {
    fn symbols(&self) -> &[Symbol] {
        &self.parser.tables.cfg.productions[self.production].symbols
    }

    fn rule(&self) -> Symbol {
        Symbol::Rule(self.parser.tables.cfg.productions[self.production].rule)
    }

    /// Its code outside recovery.
    pub(super) fn body(&self) -> TokenStream {
        let (error, work) = (self.emitter.error_type(), self.work());
        match self.parser.plan.recipes[self.production].meets_recovery() {
            true => quote!(let __errors = &mut __rt::Errors::<#error>::stopping(); #work),
            false => work,
        }
    }

    /// Its code, which may need `__errors`.
    pub(super) fn work(&self) -> TokenStream {
        let (plan, emitter, symbols) = (&self.parser.plan, self.emitter, self.symbols());
        let (recipe, rule) = (&plan.recipes[self.production], self.rule());
        let stays = self.value_that_stays();
        let is_popped = |index: usize| {
            plan.keeps_value(symbols[index]) && stays != Some(index) && plan.spread(rule).is_none()
        };
        let pushes = plan.keeps_value(rule) && stays.is_none() && plan.spread(rule).is_none();
        let mut code = TokenStream::new();
        if recipe.meets_recovery() {
            code.extend(quote!(let __repaired = __errors.repaired();));
        }
        if pushes && !(0..symbols.len()).any(is_popped) {
            code.extend(quote!(__operands.make_room()?;));
        }
        for index in (0..symbols.len()).rev().filter(|&index| is_popped(index)) {
            let (value, pop) = (numbered("symbol", index), emitter.pop(symbols[index]));
            code.extend(quote!(let #value = #pop;));
        }
        code.extend(self.pop_extents());
        for (index, step) in recipe.steps.iter().enumerate().filter(|(_, step)| step.is_live) {
            code.extend(self.step(index, step));
        }
        if pushes {
            let (variant, result) =
                (emitter.variant(rule), self.operand(&recipe.result, Span::call_site()));
            code.extend(quote!(__operands.push(#variant(#result));));
        }
        if self.extent_stays() && plan.reads_end(rule) {
            code.extend(quote!(__operands.top_extent().end = __operands.last().end;));
        } else if plan.keeps_extent(rule) && !self.extent_stays() {
            let extent = extent(self.leading(), quote!(__operands.last().end));
            code.extend(quote!(__operands.push_extent(#extent)?;));
        }
        code
    }

    /// The symbol whose value stays on the stack as the rule's: a list that grows, or the lowest
    /// value if that is only passed on.
    fn value_that_stays(&self) -> Option<usize> {
        let (plan, builds) = (&self.parser.plan, &self.emitter.block.lowered.meaning.builds);
        let recipe = &plan.recipes[self.production];
        let appends = |step: &Step| matches!(builds[step.alternative], Build::Append(_));
        if recipe.steps.iter().any(|step| step.is_live && appends(step)) {
            return Some(0);
        }
        let lowest = self.symbols().iter().position(|&symbol| plan.keeps_value(symbol))?;
        let is_passed_on =
            plan.keeps_value(self.rule()) && recipe.result == Operand::Symbol(lowest);
        (is_passed_on && plan.spread(self.symbols()[lowest]).is_none()).then_some(lowest)
    }

    /// The symbols that may hold the first token.
    fn leading(&self) -> Range<usize> {
        0..self.parser.tables.sets.leading(self.symbols()).len()
    }

    /// Whether the first symbol's extent becomes the rule's, as the rule always starts there.
    fn extent_stays(&self) -> bool {
        self.parser.plan.keeps_extent(self.rule()) && self.leading().len() == 1
    }

    /// Pops the extents, and names those that are read.
    fn pop_extents(&self) -> TokenStream {
        let (plan, symbols, stays) = (&self.parser.plan, self.symbols(), self.extent_stays());
        let mut read = Vec::new();
        if plan.keeps_extent(self.rule()) && !stays {
            read.extend(self.leading());
        }
        for range in plan.recipes[self.production].spans(&self.emitter.block.lowered.meaning) {
            read.extend(SpanSource::of(&self.parser.tables.sets, symbols, range).symbols());
        }
        let popped = (usize::from(stays)..symbols.len()).rev();
        let popped = popped.filter(|&index| plan.keeps_extent(symbols[index])).collect_vec();
        let mut code = TokenStream::new();
        for run in popped.chunk_by(|one, other| !read.contains(one) && !read.contains(other)) {
            let (name, count) = (numbered("extent", run[0]), number(run.len()));
            code.extend(match read.contains(&run[0]) {
                true => quote!(let #name = __operands.pop_extent();),
                false => quote!(__operands.drop_extents(#count);),
            });
        }
        if stays && read.contains(&0) {
            code.extend(quote!(let __extent0 = *__operands.top_extent();));
        }
        code
    }

    /// A type error in a step is the alternative's, so that is where its tokens point.
    fn step(&self, index: usize, step: &Step) -> TokenStream {
        let (emitter, lowered) = (self.emitter, &self.emitter.block.lowered);
        let alternative = &lowered.cfg.alternatives[step.alternative];
        let at = emitter.pointing_at(alternative.location);
        let type_id = lowered.meaning.rule_types[alternative.rule];
        let operands = step.operands.iter().map(|operand| self.operand(operand, at)).collect_vec();
        let (name, last) = (numbered("step", index), operands.last());
        let is_list = matches!(lowered.meaning.types.all[type_id], ValueType::List(_));
        let value = match &lowered.meaning.builds[step.alternative] {
            Build::Nothing | Build::Tuple(_) => quote_spanned!(at=> (#(#operands,)*)),
            Build::Forward(_) => quote!(#last),
            Build::Present => quote!(__rt::Some(#last)),
            Build::Absent => quote!(__rt::None),
            Build::Empty if is_list => quote_spanned!(at=> __rt::List::empty()),
            Build::Empty => quote_spanned!(at=> __rt::Default::default()),
            Build::Singleton if is_list => quote_spanned!(at=> __rt::List::single(#last)),
            Build::Singleton => {
                let list_type = emitter.type_of(type_id);
                quote_spanned!(at=> {
                    let mut __list: #list_type = __rt::Default::default();
                    __rt::extend(&mut __list, #last);
                    __list
                })
            }
            Build::Append(_) => {
                let payload = emitter.payload(Symbol::Rule(alternative.rule));
                let append = match is_list {
                    true => quote_spanned!(at=> __rt::List::append),
                    false => quote_spanned!(at=> __rt::extend),
                };
                return quote_spanned!(at=> #append(__operands.top(#payload), #last););
            }
            Build::Action(action) => {
                let call = self.call(step, action, &operands);
                return quote!(let #name = #call;);
            }
        };
        let value_type = emitter.type_of(type_id);
        quote!(let #name: #value_type = #value;)
    }

    /// Calls the `action` of a step, and returns if it fails.
    fn call(&self, step: &Step, action: &Action, operands: &[TokenStream]) -> TokenStream {
        let emitter = self.emitter;
        let (function, owner) =
            (numbered("action", step.alternative.index()), emitter.value_type());
        let context = emitter.context_of(action).map(|at| emitter.signature.context_argument(at));
        let mut call = quote!(<#owner>::#function(#(#context,)* #(#operands),*));
        if step.operands.contains(&Operand::Errors) {
            call = quote!(match #call { __value => { __errors.check()?; __value } });
        }
        if !action.may_fail {
            return call;
        } else if emitter.block.surface.error_type.is_none() {
            return quote!(__rt::DeclareTypeErrorInTheGrammar::absent(#call));
        }
        let span = self.span(&step.symbols);
        quote!(match #call {
            __rt::Ok(__value) => __value,
            __rt::Err(__error) => return __rt::failed(__error, #span),
        })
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
            SpanSource::BeforeFirst => extent(0..0, quote!(__extent0.before)),
            SpanSource::Extents { leading, last: Some(last) } => {
                let last = numbered("extent", last);
                extent(leading, quote!(#last.end))
            }
            SpanSource::Extents { leading, last: None } => match start(leading) {
                Some(start) => return quote!(__operands.span_from(#start)),
                None => extent(0..0, quote!(__operands.last().end)),
            },
        };
        quote!(#extent.span())
    }
}

/// The extent of the `leading` symbols, if there are any.
fn start(leading: Range<usize>) -> Option<TokenStream> {
    let mut extents = leading.map(|index| numbered("extent", index));
    extents.next().map(|first| quote!(#first #(.and(#extents))*))
}

/// The extent that starts in one of the `leading` symbols and ends at `end`.
fn extent(leading: Range<usize>, end: TokenStream) -> TokenStream {
    match start(leading) {
        Some(start) => quote!(#start.until(#end)),
        None => quote!(__rt::Extent::empty(#end)),
    }
}
