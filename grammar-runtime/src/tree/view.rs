//! Finding the children that a binding stands for, which is all that a typed view does.
//!
//! The tokens and rules that are written in an alternative, within its groups too, are its *places*:
//!
//! ```text
//! "fn" name:NAME "(" parameters:NAME ** "," ")" result:("->" ty)?
//!  0        1     2              3      4   5            6   7
//! ```
//!
//! The builder notes the place of each child, so a view need not guess from kinds. A *shape* says
//! how the places of one binding are put together, and its type says what to make of them.

use super::chunk::UNFINISHED;
use super::node::Node;
use super::store::Address;
use crate::{input::Input, stack::mismatch, token::NONE, words::Words};
use core::marker::PhantomData;

/// The first of the four words of a shape.
///
/// Then come its first place and the one after its last. The fourth is the terminal of a `NODE`, or
/// `NONE` for a rule; for any other form it is the number of shapes within, which follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form(pub u16);

impl Form {
    /// One child.
    pub const NODE: Self = Self(0);
    /// Each of its members in turn.
    pub const SEQUENCE: Self = Self(1);
    /// One of its members, or none.
    pub const CHOICE: Self = Self(2);
    /// Its first member any number of times, with its second between them if it has one.
    pub const LIST: Self = Self(3);
    /// The bit which marks a member of a sequence as part of its value.
    pub const VALUE: u16 = 1 << 8;
}

#[derive(Clone, Copy)]
struct Shape {
    table: Words<'static>,
    number: usize,
}

impl Shape {
    fn word(self, index: usize) -> u16 {
        self.table.at(4 * self.number + index)
    }

    fn form(self) -> Form {
        Form(self.word(0) & !Form::VALUE)
    }

    fn is_value(self) -> bool {
        self.word(0) & Form::VALUE != 0
    }

    /// The shape that follows this one and all within it.
    fn following(self) -> Self {
        let within = if self.form() == Form::NODE { 0 } else { self.word(3).into() };
        Self { number: self.number + 1 + within, ..self }
    }

    fn members(self) -> impl Iterator<Item = Self> {
        let end = self.following().number;
        let within = move |member: Self| (member.number < end).then_some(member);
        let first = within(Self { number: self.number + 1, ..self });
        core::iter::successors(first, move |member| within(member.following()))
    }
}

/// The children of `parent` from one on, without the pieces of gaps.
#[derive(Clone, Copy)]
struct Cursor<N> {
    parent: N,
    /// That child, and its place.
    next: Option<(Address, u16)>,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Cursor<Node<'tree, 'input, T, I>> {
    fn new(parent: Node<'tree, 'input, T, I>) -> Self {
        let mut cursor = Self { parent, next: None };
        cursor.go_to(parent.store.first_child(parent.address));
        cursor
    }

    fn go_to(&mut self, child: Option<Address>) {
        let Node { store, address, .. } = self.parent;
        self.next = child.map(|child| (child, store.place(child, address)));
    }

    fn node(self) -> Option<Node<'tree, 'input, T, I>> {
        self.next.map(|(child, _)| self.parent.at(child))
    }

    fn advance(&mut self) {
        self.go_to(self.next.and_then(|(child, _)| self.parent.store.next_sibling(child)));
    }

    fn is_in(self, shape: Shape) -> bool {
        self.next.is_some_and(|(_, place)| (shape.word(1)..shape.word(2)).contains(&place))
    }

    /// Passes over one match of `shape`. This recurses only as deep as the grammar's groups nest.
    fn pass(&mut self, shape: Shape) {
        if !self.is_in(shape) {
            return;
        }
        match shape.form() {
            Form::NODE => self.advance(),
            Form::SEQUENCE => shape.members().for_each(|member| self.pass(member)),
            Form::LIST => while self.pass_item(shape) {},
            _ => {
                let chosen = shape.members().find(|&member| self.is_in(member));
                chosen.into_iter().for_each(|chosen| self.pass(chosen));
            }
        }
    }

    /// Passes over one item of `list` and its separator, and says whether another item follows.
    fn pass_item(&mut self, list: Shape) -> bool {
        let mut members = list.members();
        members.next().into_iter().for_each(|item| self.pass(item));
        let Some(separator) = members.next() else { return self.is_in(list) };
        let goes_on = self.is_in(separator);
        self.pass(separator);
        goes_on
    }

    /// The match of `shape` that starts here, without the choices and unvalued symbols round it.
    fn part(mut self, mut shape: Shape) -> Option<Part<Node<'tree, 'input, T, I>>> {
        loop {
            shape = match shape.form() {
                Form::CHOICE => shape.members().find(|&member| self.is_in(member))?,
                Form::SEQUENCE if shape.members().filter(|each| each.is_value()).count() == 1 => {
                    let before = shape.members().take_while(|member| !member.is_value());
                    before.for_each(|member| self.pass(member));
                    shape.members().find(|member| member.is_value())?
                }
                _ => return Some(Part { cursor: self, shape }),
            };
        }
    }
}

/// One match of a shape: a node, a list, or a sequence with several values.
#[derive(Clone, Copy)]
pub struct Part<N> {
    cursor: Cursor<N>,
    shape: Shape,
}

/// Tells a module of views the `Terminal` of its grammar.
pub trait Viewed {
    /// That type.
    type Terminal;
}

/// A type that a binding can have, in a tree of nodes `N`.
pub trait FromPart<N>: Sized {
    /// The value of a part, which is none if it is absent.
    fn from_part(part: Option<Part<N>>) -> Option<Self>;
}

impl<T: Copy, I: Input + ?Sized> FromPart<Self> for Node<'_, '_, T, I> {
    fn from_part(part: Option<Part<Self>>) -> Option<Self> {
        part?.cursor.node()
    }
}

impl<N, V: FromPart<N>> FromPart<N> for Option<V> {
    fn from_part(part: Option<Part<N>>) -> Option<Self> {
        Some(if part.is_some() { V::from_part(part) } else { None })
    }
}

macro_rules! tuples {
    ($only:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<'tree, 'input, T: Copy, I: Input + ?Sized, $first, $($rest),+>
            FromPart<Node<'tree, 'input, T, I>> for ($first, $($rest),+)
        where
            $first: FromPart<Node<'tree, 'input, T, I>>,
            $($rest: FromPart<Node<'tree, 'input, T, I>>),+
        {
            fn from_part(part: Option<Part<Node<'tree, 'input, T, I>>>) -> Option<Self> {
                let mut values = part.into_iter().flat_map(values);
                let mut next = || values.next().flatten();
                Some(($first::from_part(next())?, $($rest::from_part(next())?),+))
            }
        }
        tuples!($($rest)+);
    };
}

tuples!(A B C D E F G H);

/// The part for each value of a sequence.
fn values<'tree, 'input, T: Copy, I: Input + ?Sized>(
    Part { mut cursor, shape }: Part<Node<'tree, 'input, T, I>>,
) -> impl Iterator<Item = Option<Part<Node<'tree, 'input, T, I>>>> {
    shape.members().filter_map(move |member| {
        let value = member.is_value().then(|| cursor.part(member));
        cursor.pass(member);
        value
    })
}

/// The items of a repetition, from a method of a typed view. Each is a `V`, in a tree of nodes `N`.
///
/// ```
/// grammar::grammar! {
///     #![nodes(ast)]
///     token NAME = r"[a-z]+";
///     pub rule list { names:NAME ** "," }
/// }
///
/// let tree = Grammar::list().tree("a,b").unwrap();
/// let names = ast::List::cast(tree.root()).unwrap().names();
/// assert!(names.filter_map(|name| name.text()).eq(["a", "b"]));
/// ```
pub struct Items<V, N> {
    /// The rest of the list. Where another alternative has a lone item in its stead, it may be that.
    rest: Option<Part<N>>,
    item: PhantomData<fn() -> V>,
}

impl<'tree, 'input, V, T: Copy, I: Input + ?Sized> FromPart<Node<'tree, 'input, T, I>>
    for Items<V, Node<'tree, 'input, T, I>>
{
    fn from_part(part: Option<Part<Node<'tree, 'input, T, I>>>) -> Option<Self> {
        let has_items = |Part { cursor, shape }: &Part<Node<'tree, 'input, T, I>>| {
            cursor.is_in(*shape) || cursor.parent.production() == Some(UNFINISHED)
        };
        Some(Self { rest: part.filter(has_items), item: PhantomData })
    }
}

impl<'tree, 'input, V, T: Copy, I: Input + ?Sized> Iterator for Items<V, Node<'tree, 'input, T, I>>
where
    V: FromPart<Node<'tree, 'input, T, I>>,
{
    type Item = V;

    fn next(&mut self) -> Option<V> {
        let Part { mut cursor, shape } = self.rest.take()?;
        if shape.form() != Form::LIST {
            return V::from_part(Some(Part { cursor, shape }));
        }
        let item = shape.members().next()?;
        if cursor.parent.production() != Some(UNFINISHED) {
            let value = V::from_part(cursor.part(item));
            self.rest = cursor.pass_item(shape).then_some(Part { cursor, shape });
            return value;
        }
        // The children of an unfinished root have no places, so those of the right kind must do.
        while item.form() == Form::NODE {
            let is_of_kind = cursor.node()?.token().unwrap_or(NONE) == item.word(3);
            let value = V::from_part(is_of_kind.then_some(Part { cursor, shape: item }));
            cursor.advance();
            if is_of_kind && value.is_some() {
                self.rest = Some(Part { cursor, shape });
                return value;
            }
        }
        None
    }
}

impl<V, N> core::iter::FusedIterator for Items<V, N> where Self: Iterator {}

impl<V, N: Copy> Clone for Items<V, N> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

opaque_debug!([V, N] Items<V, N>);

/// The value of a binding of `node`.
///
/// For each alternative that has the binding, `table` holds four words that start with its number,
/// and then the shape.
pub fn binding<
    'tree,
    'input,
    T: Copy,
    I: Input + ?Sized,
    V: FromPart<Node<'tree, 'input, T, I>>,
>(
    node: Node<'tree, 'input, T, I>,
    table: &'static [u8],
) -> V {
    V::from_part(bound_part(node, Words::new(table))).unwrap_or_else(|| mismatch())
}

fn bound_part<'tree, 'input, T: Copy, I: Input + ?Sized>(
    node: Node<'tree, 'input, T, I>,
    table: Words<'static>,
) -> Option<Part<Node<'tree, 'input, T, I>>> {
    let mut shape = Shape { table, number: 1 };
    let Some(alternative) = alternative_of(node) else {
        return (shape.form() == Form::LIST).then(|| Part { cursor: Cursor::new(node), shape });
    };
    while table.get(4 * (shape.number - 1))? != alternative {
        shape.number = shape.following().number + 1;
    }
    let mut cursor = Cursor::new(node);
    while cursor.next.is_some_and(|(_, place)| place < shape.word(1)) {
        cursor.advance();
    }
    cursor.part(shape)
}

/// The index of the rule of `node` in the vocabulary.
pub fn rule_of<T: Copy, I: Input + ?Sized>(node: Node<'_, '_, T, I>) -> Option<u16> {
    node.rule()
}

/// The number of the alternative that made `node`. An unfinished root has none.
pub fn alternative_of<T: Copy, I: Input + ?Sized>(node: Node<'_, '_, T, I>) -> Option<u16> {
    node.store.vocabulary.places.alternative_of(node.production()?)
}

/// The child of a node whose alternative is a lone rule.
pub fn only_child<'tree, 'input, T: Copy, I: Input + ?Sized>(
    node: Node<'tree, 'input, T, I>,
) -> Option<Node<'tree, 'input, T, I>> {
    node.store.first_child(node.address).map(|child| node.at(child))
}
