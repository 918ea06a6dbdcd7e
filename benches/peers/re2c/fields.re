// The patterns of benches/recognizers/fields.rs, for re2rust. Each function gives the checksum of
// the groups in a text. It reads without bounds checks, and stops at the final NUL.

/*!re2c
    re2c:define:YYCTYPE = u8;
    re2c:define:YYPEEK = "*text.get_unchecked(at)";
    re2c:define:YYSKIP = "at += 1;";
    re2c:define:YYBACKUP = "marker = at;";
    re2c:define:YYRESTORE = "at = marker;";
    re2c:define:YYSTAGP = "@@{tag} = at;";
    re2c:define:YYSTAGN = "@@{tag} = NONE;";
    re2c:define:YYSHIFTSTAG = "if @@{tag} != NONE { @@{tag} = @@{tag}.wrapping_add_signed(@@{shift}); }";
    re2c:yyfill:enable = 0;
    re2c:tags = 1;

    end = "\x00";
    number = "0" | [1-9][0-9]*;
    parts = [0-9A-Za-z-]+ ("." [0-9A-Za-z-]+)*;
    word = [^ \x00]+;
*/

const NONE: usize = usize::MAX;

#[inline(always)]
fn sum<const N: usize>(groups: [(usize, usize); N]) -> u64 {
    checksum(groups.map(|(start, end)| (start != NONE).then_some(start..end)))
}

#[inline]
fn date(text: &CStr) -> u64 {
    let (text, mut at, mut marker) = (text.to_bytes_with_nul(), 0usize, 0usize);
    let [mut a, mut b, mut c, mut d, mut e, mut f] = [NONE; 6];
    /*!stags:re2c:date format = "let mut @@{tag} = NONE;"; */
    /*!local:re2c:date
        @a [0-9]{4} @b "-" @c [0-9]{2} @d "-" @e [0-9]{2} @f end { return sum([(a, b), (c, d), (e, f)]); }
        * { return 0; }
    */
}

#[inline]
fn version(text: &CStr) -> u64 {
    let (text, mut at, mut marker) = (text.to_bytes_with_nul(), 0usize, 0usize);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h, mut i, mut j] = [NONE; 10];
    /*!stags:re2c:version format = "let mut @@{tag} = NONE;"; */
    /*!local:re2c:version
        @a number @b "." @c number @d "." @e number @f ("-" @g parts @h)? ("+" @i parts @j)? end {
            return sum([(a, b), (c, d), (e, f), (g, h), (i, j)]);
        }
        * { return 0; }
    */
}

#[inline]
fn access(text: &CStr) -> u64 {
    let (text, mut at, mut marker) = (text.to_bytes_with_nul(), 0usize, 0usize);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h, mut i] = [NONE; 9];
    let [mut j, mut k, mut l, mut m, mut n, mut o, mut p, mut q, mut r] = [NONE; 9];
    /*!stags:re2c:access format = "let mut @@{tag} = NONE;"; */
    /*!local:re2c:access
        @a word @b " " word " " @c word @d " [" @e [^\]\x00]+ @f "] \"" @g [A-Z]+ @h " " @i word @j
        " HTTP/" [0-9.]+ "\" " @k [0-9]{3} @l " " @m ([0-9]+ | "-") @n
        " \"" @o [^"\x00]* @p "\" \"" @q [^"\x00]* @r "\"" end {
            return sum([(a, b), (c, d), (e, f), (g, h), (i, j), (k, l), (m, n), (o, p), (q, r)]);
        }
        * { return 0; }
    */
}

#[inline]
fn uri(text: &CStr) -> u64 {
    let (text, mut at, mut marker) = (text.to_bytes_with_nul(), 0usize, 0usize);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g] = [NONE; 7];
    let [mut h, mut i, mut j, mut k, mut l, mut m, mut n] = [NONE; 7];
    /*!stags:re2c:uri format = "let mut @@{tag} = NONE;"; */
    /*!local:re2c:uri
        @a [A-Za-z][A-Za-z0-9+.-]* @b "://" (@c [A-Za-z0-9._~%:-]* @d "@")?
        @e ([A-Za-z0-9._~%-]+ | "[" [0-9a-f:]+ "]") @f (":" @g [0-9]* @h)?
        @i ("/" [A-Za-z0-9._~%/:@-]*)? @j ("?" @k [!$-~]* @l)? ("#" @m [!$-~]* @n)? end {
            return sum([(a, b), (c, d), (e, f), (g, h), (i, j), (k, l), (m, n)]);
        }
        * { return 0; }
    */
}

#[inline]
fn setting(text: &CStr) -> u64 {
    let (text, mut at, mut marker) = (text.to_bytes_with_nul(), 0usize, 0usize);
    let [mut a, mut b, mut c, mut d] = [NONE; 4];
    /*!stags:re2c:setting format = "let mut @@{tag} = NONE;"; */
    /*!local:re2c:setting
        @a [A-Za-z_][A-Za-z0-9_.]* @b " "* "=" " "* @c [^\n\x00]* @d end { return sum([(a, b), (c, d)]); }
        * { return 0; }
    */
}
