set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# -Wpsabi objects to vectors passed to formulas, which are always inlined. Designated initialisers
# may leave members at their defaults.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-psabi -Wno-missing-field-initializers)
add_compile_options(-fno-math-errno)
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # A unity build includes source files, which this warning then takes for headers.
  add_compile_options(-Wno-subobject-linkage)
endif()

# Kernels are built for AVX-512, AVX2, NEON and plain arithmetic. Scalable vectors cannot be members
# of a class, and the others would only lengthen the build.
set(unused_targets HWY_SSSE3 HWY_SSE4 HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV)
set(kernel_options -fno-trapping-math)

option(GUARDBAND_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
if(GUARDBAND_SANITIZE OR GUARDBAND_SANITIZE_THREADS)
  # To optimise checked code takes longer than to test it, except where the time is spent.
  set(CMAKE_CXX_FLAGS_DEBUG "-O0 -g1")
  list(APPEND kernel_options -O1)
endif()

if(GUARDBAND_SANITIZE)
  set(optimised_layers core geo)
  # These checks take the address of every vector, which keeps it out of the registers and makes a
  # kernel a hundred times slower. ASan still checks every load and store.
  list(APPEND kernel_options -fno-sanitize-address-use-after-scope
       -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
  list(APPEND unused_targets HWY_AVX3)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

if(GUARDBAND_SANITIZE_THREADS)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    message(FATAL_ERROR "ThreadSanitizer needs Clang: GCC's OpenMP hides its fork and join from it")
  endif()
  # Threads share the same data on every instruction set, so the fallback target is enough.
  list(APPEND unused_targets HWY_AVX2 HWY_AVX3)
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
endif()
list(JOIN unused_targets "|" unused_targets)
add_compile_definitions("HWY_DISABLED_TARGETS=(${unused_targets})")

find_program(CCACHE ccache)
if(CCACHE)
  # Relative paths let checkouts share the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_NOHASHDIR=1 ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12.1)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:--as-needed)
