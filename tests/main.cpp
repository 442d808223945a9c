#define CATCH_CONFIG_MAIN
#include "catch.hpp"

#ifdef LCSE_CATCH_3
int main(int argc, char** argv) { return Catch::Session().run(argc, argv); }
#endif
