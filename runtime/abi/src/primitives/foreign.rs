//! Memory that C can see, callbacks, and a library's dealings with its host.

#[macro_export]
macro_rules! foreign_primitives {
    ($declare:ident) => {
        $declare! {
            effect "%c-string-length" c_string_length(address: Fixnum) -> Fixnum;
            polled "%string-from-c" string_from_c(address: Fixnum) -> String;
            polled "%copy-from-c" copy_from_c(address: Fixnum, length: Fixnum) -> Bytevector;
            effect "%copy-to-c" copy_to_c(address: Fixnum, bytes: Bytevector) -> Unspecified;
            effect "%fixed-address" fixed_address(bytes: Bytevector) -> Any;
            effect "%new-block" new_block(bytes: Bytevector) -> Fixnum;
            effect "%free-block" free_block(address: Fixnum, changed: Any) -> Unspecified;
            effect "%keep-result" keep_result(bytes: Bytevector) -> Fixnum;

            polled "%new-trampoline" new_trampoline(dispatcher: Procedure, target: Fixnum, gives_float: Boolean) -> Fixnum;
            effect "%free-trampoline" free_trampoline(address: Fixnum) -> Any;

            effect "%instance-address" instance_address() -> Fixnum;
            effect "%call-active?" is_call_active(number: Fixnum) -> Boolean;
            effect "%set-entries!" set_entries(entries: Vector) -> Unspecified;
            effect "%note-failure" note_failure(message: String, backtrace: String) -> Unspecified;
        }
    };
}
