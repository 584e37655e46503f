"""Calls the shared library through ctypes."""

from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_int, c_int64, c_void_p

kit = CDLL("./libkit.so")
kit.kit_new.restype = c_void_p
kit.kit_error.restype = c_char_p
instance, number, text = c_void_p(kit.kit_new()), c_int64(), c_char_p()


@CFUNCTYPE(c_int64, c_void_p, c_int)
def cube(data: int | None, n: int) -> int:
    return n**3


print(kit.kit_add(instance, c_int64(2**62), c_int64(5), byref(number)), number.value)
print(kit.kit_shout(instance, b"hey", byref(text)), text.value)
print(kit.kit_sum_with(instance, 4, cube, None, byref(number)), number.value)
print(kit.kit_break(instance), kit.kit_error(instance))
kit.kit_free(instance)
