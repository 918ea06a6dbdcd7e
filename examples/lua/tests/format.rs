//! The formatter, on whole files and on broken ones.

use fa_example_lua::token::Token;
use fa_example_lua::{Lua, format};
use std::process::Command;

const EVERY_FORM: &str = include_str!("every_form.lua");

fn formatted(text: &str) -> String {
    format::format(&Lua::tree_recovering(text).0)
}

#[test]
fn spaces_and_indentation_are_set_and_comments_are_kept() {
    let messy = "\
#!/usr/bin/lua


   -- Sums.
local   function sum( t,... )--[[ inline ]]local n<const> =- -#t   -- trailing
for _,v in ipairs( t )do
if v~=nil and
v>0 and
not t[ [[k]] ]then
n=n+v
        -- before else
else goto done end
end
::done::
return{n=n,[ 1 ]={},function()
t : f( 'a'..
'b'..
'c' ) . x=( 1 )
end}
end
";
    let tidy = "\
#!/usr/bin/lua

-- Sums.
local function sum(t, ...) --[[ inline ]] local n <const> = - -#t -- trailing
  for _, v in ipairs(t) do
    if v ~= nil and
      v > 0 and
      not t[ [[k]] ] then
      n = n + v
      -- before else
    else goto done end
  end
  ::done::
  return { n = n, [1] = {}, function()
    t:f('a' ..
      'b' ..
      'c').x = (1)
  end }
end
";
    assert_eq!(formatted(messy), tidy);
}

#[test]
fn a_broken_file_is_laid_out_as_if_it_were_repaired() {
    assert_eq!(
        formatted("if a==1\nprint( a,b -- why\nx=1 $ +2\nend\ny=2"),
        "if a == 1\n  print(a, b -- why\n  x = 1 $ + 2\nend\ny = 2\n"
    );
}

#[test]
fn no_token_or_comment_changes_and_a_second_run_changes_nothing() {
    let tokens = |text| Token::lexer(text).collect::<Vec<_>>();
    let solid = |text: &str| text.split_whitespace().collect::<String>();
    let mut texts = vec![EVERY_FORM.to_owned()];
    for (at, _) in EVERY_FORM.match_indices(' ').step_by(5) {
        let (before, after) = EVERY_FORM.split_at(at);
        texts.extend([before.to_owned(), format!("{before} ) {after}")]);
    }
    let results: Vec<_> = texts.iter().map(|text| formatted(text)).collect();
    for (text, result) in texts.iter().zip(&results) {
        assert_eq!((tokens(result), solid(result)), (tokens(text), solid(text)), "{result}");
        assert_eq!(&formatted(result), result);
    }
}

#[test]
fn the_program_draws_each_repair() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("unclosed.lua");
    std::fs::write(&path, "while x do\nf(1\n").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_lua-format")).arg(&path).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "while x do\n  f(1\n");
    assert_eq!(output.status.code(), Some(1));
    assert!(errors.starts_with("error: expected `)`, then `end`\n"), "{errors}");
    assert!(errors.contains("2 | f(1\n  |  - ^\n  |  |\n  |  opened here"), "{errors}");
}
