//! A library's header, for C99 and C++.

use super::{KINDS, MARK, STATUSES, has_values, names};
use leveret_forms::foreign::{Export, Library, Type};

/// `libraries` are the options that link what it needs.
pub fn header(library: &Library, libraries: &[String]) -> String {
    let declarations = |wanted: &dyn Fn(&Export) -> bool| -> String {
        let exports = library.exports.iter().filter(|export| wanted(export));
        exports.map(|export| declaration(&library.name, export)).collect()
    };
    let statuses = STATUSES.map(|(status, name, _, meaning)| {
        format!(",\n    /* {meaning} */\n    $NAME_{name} = {}", status as i32)
    });
    let mut values = String::new();
    if has_values(library) {
        let kinds = KINDS.iter().enumerate();
        let kinds = kinds
            .map(|(number, kind)| format!("    $NAME_KIND_{} = {number}", kind.to_uppercase()));
        let functions =
            declarations(&|export| export.is_builtin && export.name.starts_with("value_"));
        values = include_str!("values.h.in")
            .replace("$kinds", &kinds.collect::<Vec<_>>().join(",\n"))
            .replace("$functions\n", &functions);
    }
    include_str!("library.h.in")
        .replace("$mark", MARK)
        .replace("$statuses", &statuses.concat())
        .replace("$values\n", &values)
        .replace("$exports\n", &declarations(&|export| !export.is_builtin))
        .replace("$name", &library.name)
        .replace("$NAME", &library.name.to_uppercase())
        .replace("$libraries", &libraries.join(" ").replace("*/", "* /"))
}

/// Ends with a space or a star, so that a name can follow.
fn prefix(of: &Type) -> String {
    match of {
        Type::Void => "void ".into(),
        Type::Bool => "bool ".into(),
        Type::Number(numeric) => format!("{} ", numeric.c),
        Type::String => "const char *".into(),
        Type::Bytevector => "const uint8_t *".into(),
        Type::Pointer | Type::Callback(_) => "void *".into(),
        Type::Value | Type::Handle => "$name_value *".into(),
        Type::Values => "$name_value *const *".into(),
    }
}

/// In a callback's type, the name is empty.
fn parameter(name: &str, of: &Type) -> String {
    let suffixed =
        |suffix| if name.is_empty() { String::new() } else { format!(" {name}_{suffix}") };
    match of {
        // It takes text as well as bytes without a cast.
        Type::Bytevector if !name.is_empty() => format!("const void *{name}, size_t {name}_length"),
        Type::Bytevector | Type::Values => {
            format!("{}{name}, size_t{}", prefix(of), suffixed("count"))
        }
        Type::Callback(callback) => {
            let others = callback.parameters.iter().map(|of| format!(", {}", parameter("", of)));
            let (result, others) = (prefix(&callback.result), others.collect::<String>());
            format!("{result}(*{name})(void *{others}), void *{name}_data")
        }
        _ => format!("{}{name}", prefix(of)).trim_end().into(),
    }
}

fn declaration(library: &str, export: &Export) -> String {
    let names = names::of_parameters(library, export);
    let mut parameters = vec!["$name *instance".to_owned()];
    parameters
        .extend(names.iter().zip(&export.parameters).map(|(name, (_, of))| parameter(name, of)));
    parameters.extend(
        (export.result != Type::Void).then(|| format!("{}*result", prefix(&export.result))),
    );
    parameters.extend((export.result == Type::Bytevector).then(|| "size_t *result_length".into()));
    format!("int $name_{}({});\n", export.name, parameters.join(", "))
}
