#include "figures.hpp"

int main() {
    const bool is_received = mixed::is_right(mixed::analyse_in_other_unit());
    const bool is_sent = mixed::is_right_in_other_unit(mixed::analyse());
    return is_received && is_sent ? 0 : 1;
}
