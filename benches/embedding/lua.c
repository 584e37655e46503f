#include "harness.h"
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

/* It leaves the functions on the stack, where they are quickest to reach. */
static const char SOURCE[] =
    "local c_add = ...\n"
    "return function(a, b) return a + b end,\n"
    "       function(text) return #text end,\n"
    "       function(count) local sum = 0; for i = 1, count do sum = c_add(sum, 1) end; return sum end";
enum { ADD = 1, SIZE, CALL_OUT };

static lua_State *lua;

static int c_add(lua_State *state) {
    lua_pushinteger(state, luaL_checkinteger(state, 1) + luaL_checkinteger(state, 2));
    return 1;
}

static void start(void) {
    lua = luaL_newstate();
    luaL_openlibs(lua);
    if (luaL_loadstring(lua, SOURCE) != LUA_OK) exit(1);
    lua_pushcfunction(lua, c_add);
    lua_call(lua, 1, 3);
}

static int64_t call(int arguments) {
    if (lua_pcall(lua, arguments, 1, 0) != LUA_OK) exit(1);
    int64_t result = lua_tointeger(lua, -1);
    lua_pop(lua, 1);
    return result;
}

static int64_t add_one(int64_t sum) {
    lua_pushvalue(lua, ADD);
    lua_pushinteger(lua, sum);
    lua_pushinteger(lua, 1);
    return call(2);
}

static int64_t call_in(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) sum = add_one(sum);
    return sum;
}

static int64_t call_in_with_text(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) {
        lua_pushvalue(lua, SIZE);
        lua_pushlstring(lua, TEXT, TEXT_LENGTH);
        sum += call(1);
    }
    return sum / TEXT_LENGTH;
}

static int64_t call_out(int64_t count) {
    lua_pushvalue(lua, CALL_OUT);
    lua_pushinteger(lua, count);
    return call(1);
}

static int64_t create(int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) {
        start();
        sum = add_one(sum);
        lua_close(lua);
    }
    return sum;
}
