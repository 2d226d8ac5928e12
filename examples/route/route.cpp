#include <weft/weft.h>

#include <iostream>

int main(int argc, char** argv) try {
    if (argc != 3) throw std::invalid_argument("usage: route DESIGN RESULT");
    const weft::Routing routing = weft::route(weft::read_design(argv[1]));
    weft::write(routing, argv[2]);
    const weft::Verdict verdict = weft::check(routing);
    for (const std::string& line : verdict.open) std::cerr << line << '\n';
    return verdict.complete_and_legal() ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
