mod long_type {
    grammar_macro::grammar! {
        rule start -> (
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
            u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
        ) { "a" => unreachable!() }
    }
}
mod many_states {
    grammar_macro::grammar! {
        #![algorithm(lr1)]
        // Each `t` may be followed by one token more, so the look-ahead sets are all the subsets.
        rule s {
            "x",
            "A" s t<"a">,
            "B" s t<"b">,
            "C" s t<"c">,
            "D" s t<"d">,
            "E" s t<"e">,
            "F" s t<"f">,
            "G" s t<"g">,
            "H" s t<"h">,
            "I" s t<"i">,
            "J" s t<"j">,
            "K" s t<"k">,
            "L" s t<"l">,
            "M" s t<"m">,
        }
        rule t<X> { (), X }
    }
}
mod long_rewriting {
    grammar_macro::grammar! {
        #![algorithm(ll1)]
        pub rule r0 { r1 "a", "b" } pub rule r1 { r2 "a", "b" } pub rule r2 { r3 "a", "b" }
        pub rule r3 { r4 "a", "b" } pub rule r4 { r5 "a", "b" } pub rule r5 { r6 "a", "b" }
        pub rule r6 { r7 "a", "b" } pub rule r7 { r8 "a", "b" } pub rule r8 { r9 "a", "b" }
        pub rule r9 { r10 "a", "b" } pub rule r10 { r11 "a", "b" } pub rule r11 { r12 "a", "b" }
        pub rule r12 { r13 "a", "b" } pub rule r13 { r14 "a", "b" } pub rule r14 { r15 "a", "b" }
        pub rule r15 { r16 "a", "b" } pub rule r16 { r17 "a", "b" } pub rule r17 { r18 "a", "b" }
        pub rule r18 { r19 "a", "b" } pub rule r19 { r20 "a", "b" } pub rule r20 { r21 "a", "b" }
        pub rule r21 { r22 "a", "b" } pub rule r22 { r23 "a", "b" } pub rule r23 { r24 "a", "b" }
        pub rule r24 { r25 "a", "b" } pub rule r25 { r26 "a", "b" } pub rule r26 { r27 "a", "b" }
        pub rule r27 { r28 "a", "b" } pub rule r28 { r29 "a", "b" } pub rule r29 { r30 "a", "b" }
        pub rule r30 { r31 "a", "b" } pub rule r31 { r32 "a", "b" } pub rule r32 { r33 "a", "b" }
        pub rule r33 { r34 "a", "b" } pub rule r34 { r35 "a", "b" } pub rule r35 { r36 "a", "b" }
        pub rule r36 { r37 "a", "b" } pub rule r37 { r38 "a", "b" } pub rule r38 { r39 "a", "b" }
        pub rule r39 { r40 "a", "b" } pub rule r40 { r41 "a", "b" } pub rule r41 { r42 "a", "b" }
        pub rule r42 { r43 "a", "b" } pub rule r43 { r44 "a", "b" } pub rule r44 { r45 "a", "b" }
        pub rule r45 { r46 "a", "b" } pub rule r46 { r47 "a", "b" } pub rule r47 { r48 "a", "b" }
        pub rule r48 { r49 "a", "b" } pub rule r49 { r50 "a", "b" } pub rule r50 { r51 "a", "b" }
        pub rule r51 { r52 "a", "b" } pub rule r52 { r53 "a", "b" } pub rule r53 { r54 "a", "b" }
        pub rule r54 { r55 "a", "b" } pub rule r55 { r56 "a", "b" } pub rule r56 { r57 "a", "b" }
        pub rule r57 { r58 "a", "b" } pub rule r58 { r59 "a", "b" } pub rule r59 { r60 "a", "b" }
        pub rule r60 { r61 "a", "b" } pub rule r61 { r62 "a", "b" } pub rule r62 { r63 "a", "b" }
        pub rule r63 { r64 "a", "b" } pub rule r64 { r65 "a", "b" } pub rule r65 { r66 "a", "b" }
        pub rule r66 { r67 "a", "b" } pub rule r67 { r68 "a", "b" } pub rule r68 { r69 "a", "b" }
        pub rule r69 { r70 "a", "b" } pub rule r70 { r71 "a", "b" } pub rule r71 { r72 "a", "b" }
        pub rule r72 { r73 "a", "b" } pub rule r73 { r74 "a", "b" } pub rule r74 { r75 "a", "b" }
        pub rule r75 { r76 "a", "b" } pub rule r76 { r77 "a", "b" } pub rule r77 { r78 "a", "b" }
        pub rule r78 { r79 "a", "b" } pub rule r79 { r80 "a", "b" } pub rule r80 { r81 "a", "b" }
        pub rule r81 { r82 "a", "b" } pub rule r82 { r83 "a", "b" } pub rule r83 { r84 "a", "b" }
        pub rule r84 { r85 "a", "b" } pub rule r85 { r86 "a", "b" } pub rule r86 { r87 "a", "b" }
        pub rule r87 { r88 "a", "b" } pub rule r88 { r89 "a", "b" } pub rule r89 { r90 "a", "b" }
        pub rule r90 { r91 "a", "b" } pub rule r91 { r92 "a", "b" } pub rule r92 { r93 "a", "b" }
        pub rule r93 { r94 "a", "b" } pub rule r94 { r95 "a", "b" } pub rule r95 { r96 "a", "b" }
        pub rule r96 { r97 "a", "b" } pub rule r97 { r98 "a", "b" } pub rule r98 { r99 "a", "b" }
        pub rule r99 { r100 "a", "b" } pub rule r100 { r101 "a", "b" } pub rule r101 { r102 "a", "b" }
        pub rule r102 { r103 "a", "b" } pub rule r103 { r104 "a", "b" } pub rule r104 { r105 "a", "b" }
        pub rule r105 { r106 "a", "b" } pub rule r106 { r107 "a", "b" } pub rule r107 { r108 "a", "b" }
        pub rule r108 { r109 "a", "b" } pub rule r109 { r110 "a", "b" } pub rule r110 { r111 "a", "b" }
        pub rule r111 { r112 "a", "b" } pub rule r112 { r113 "a", "b" } pub rule r113 { r114 "a", "b" }
        pub rule r114 { r115 "a", "b" } pub rule r115 { r116 "a", "b" } pub rule r116 { r117 "a", "b" }
        pub rule r117 { r118 "a", "b" } pub rule r118 { r119 "a", "b" } pub rule r119 { r0 "a", "b" }
    }
}

fn main() {}
