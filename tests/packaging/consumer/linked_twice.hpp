#pragma once

// Goes before a program that is linked twice: the linker then rejects any definition in a header that lacks `inline`.

#include <lifetest/io/read.hpp>
#include <lifetest/io/report.hpp>
#include <lifetest/lifetest.hpp>
#include <lifetest/study/study.hpp>

[[gnu::weak]] int main();
