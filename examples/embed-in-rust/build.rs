fn main() {
    leveret_build::compile("src/words.scm");
}
