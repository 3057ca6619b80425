// `container` must run before a bracket is taken, but only if no closing bracket comes next. No
// factoring can put that choice off, so each bracket needs two tokens of look-ahead.
grammar::grammar! {
    #![algorithm(ll(2))]

    include super::tokens;

    pub rule value -> usize {
        "null" => 1,
        "true" => 1,
        "false" => 1,
        NUMBER => 1,
        STRING => 1,
        "[" "]" => 1,
        itself:container "[" inside:items "]" => itself + inside,
        "{" "}" => 1,
        itself:container "{" inside:members "}" => itself + inside,
    }

    rule container -> usize { () => 1 }

    rule items -> usize {
        value,
        before:items "," last:value => before + last,
    }

    rule members -> usize {
        STRING ":" only:value => only,
        before:members "," STRING ":" last:value => before + last,
    }
}
