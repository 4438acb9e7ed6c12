/// Blanks all but the code of a literate file, in either style. Every byte keeps its offset.
pub(crate) fn unlit(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut in_block = false;
    for line in text.split_inclusive('\n') {
        in_block &= !line.starts_with("\\end{code}");
        if in_block || is_directive(line) {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            code.extend(
                line.bytes()
                    .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
        }
        in_block |= line.starts_with("\\begin{code}");
    }
    code
}

/// A Markdown heading also starts with `#`, and is prose.
fn is_directive(line: &str) -> bool {
    ["#if", "#el", "#endif", "#define", "#undef", "#include"]
        .iter()
        .any(|start| line.starts_with(start))
}
