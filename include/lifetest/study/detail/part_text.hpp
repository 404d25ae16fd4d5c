#pragma once

#include <concepts>
#include <cstddef>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <boost/crc.hpp>

#include <lifetest/core/detail/read_number.hpp>
#include <lifetest/study/detail/part.hpp>

// The saved form of a part: a version line, the fields in a fixed order, and a checksum.
namespace lifetest::detail::studies {

inline constexpr std::string_view part_header = "lifetest-study 1\n";

/// The one list of fields, which serves for both reading and writing.
template <class Archive, std::convertible_to<part> Part>
void transfer(Archive& archive, Part& whole) {
    archive.line(whole.title, whole.seed);
    archive.list(whole.ranges, [&](auto& span) { archive.line(span.first, span.second); });
    archive.list(whole.figures, [&](auto& figure) {
        archive.line(figure.name, figure.tolerance);
        archive.list(figure.probe, [&](auto& value) { archive.line(value); });
    });
    archive.list(whole.tallies, [&](auto& totals) {
        for (auto* omitted : {&totals.nonexistent, &totals.unconverged}) {
            archive.line(omitted->count, omitted->first, omitted->reason);
        }
        for (auto& moments : totals.scores) {
            archive.line(moments.count, moments.not_finite, moments.sum, moments.squares);
        }
    });
}

class part_writer {
public:
    void line(const auto& first, const auto&... rest) {
        write(first);
        ((out_ << ' ', write(rest)), ...);
        out_ << '\n';
    }

    template <std::copyable T>
    void list(const std::vector<T>& items, const std::invocable<const T&> auto& each) {
        line(items.size());
        for (const T& item : items) {
            each(item);
        }
    }

    [[nodiscard]] std::string text() const { return out_.str(); }

private:
    void write(plain_number auto number) { out_ << show(number); }
    void write(const std::string& words) { out_ << std::quoted(words); }
    void write(const dyadic& number) { out_ << number.mantissa.str() << ' ' << show(number.exponent); }

    std::ostringstream out_;
};

inline void require_intact(bool holds) {
    if (!holds) {
        throw invalid_input{"the saved study is cut short or altered, but must be exactly as it was written"};
    }
}

class part_reader {
public:
    explicit part_reader(std::string_view text) : in_{std::string{text}} { in_.imbue(std::locale::classic()); }

    void line(auto&... fields) { (read(fields), ...); }

    template <std::copyable T>
    void list(std::vector<T>& items, const std::invocable<T&> auto& each) {
        std::size_t size = 0;
        for (read(size); items.size() < size;) {
            each(items.emplace_back());
        }
    }

private:
    std::string token() {
        std::string text;
        require_intact(static_cast<bool>(in_ >> text));
        return text;
    }

    void read(plain_number auto& number) { require_intact(read_number(token(), number) == std::errc{}); }

    void read(std::string& words) { require_intact(static_cast<bool>(in_ >> std::quoted(words))); }

    void read(dyadic& number) {
        // Beyond what a sum of squared doubles can reach.
        constexpr std::size_t most_digits = 1400;
        constexpr int least_exponent = -2300;
        const std::string text = token();
        const std::string digits = text.substr(text.front() == '-' ? 1 : 0);
        require_intact(!digits.empty() && digits.size() <= most_digits && (digits == "0" || digits.front() != '0') &&
                       digits.find_first_not_of("0123456789") == std::string::npos);
        number.mantissa = dyadic::integer{text};
        read(number.exponent);
        require_intact(number.exponent >= least_exponent && number.exponent <= 0);
    }

    std::istringstream in_;
};

inline std::string checksum_line(std::string_view text) {
    boost::crc_32_type sum;
    sum.process_bytes(text.data(), text.size());
    return "crc32 " + show(sum.checksum());
}

inline std::string write_part(const part& whole) {
    part_writer writer;
    transfer(writer, whole);
    const std::string text = std::string{part_header} + writer.text();
    return text + checksum_line(text) + '\n';
}

inline part read_part(std::string_view text) {
    if (!text.starts_with(part_header)) {
        throw invalid_input{"the first line is \"" + std::string{text.substr(0, text.find('\n')).substr(0, 40)} +
                            "\", but a saved study must begin with \"" +
                            std::string{part_header.substr(0, part_header.size() - 1)} + "\" and a line feed"};
    }
    text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
    const std::string_view body = text.substr(0, text.rfind('\n') + 1);
    require_intact(body.size() >= part_header.size() && text.substr(body.size()) == checksum_line(body));
    part whole;
    part_reader reader{body.substr(part_header.size())};
    transfer(reader, whole);
    require_intact(whole.figures.size() == whole.tallies.size());
    return whole;
}

}  // namespace lifetest::detail::studies
