// What the C# side sends: words and numbers on standard input, with dates as QuantLib's serial numbers.
#pragma once

#include <ql/cashflows/simplecashflow.hpp>
#include <ql/termstructures/yieldtermstructure.hpp>

#include <iostream>
#include <string>
#include <vector>

using namespace QuantLib;

template <class T>
T next() {
    T value;
    QL_REQUIRE(std::cin >> value, "the job's description is cut short or malformed");
    return value;
}

inline Date nextDate() { return Date(next<Date::serial_type>()); }

// A count, and then that many items.
template <class Read>
auto nextList(Read read) {
    std::vector<decltype(read())> items;
    for (auto left = next<Size>(); left > 0; --left)
        items.push_back(read());
    return items;
}

// Plain amounts are the quickest cash flows that QuantLib has: no day count runs when they are priced.
inline Leg nextCashFlows() {
    return nextList([]() -> ext::shared_ptr<CashFlow> {
        auto date = nextDate();
        return ext::make_shared<SimpleCashFlow>(next<Real>(), date);
    });
}

// Dates become times once, off the clock.
inline std::vector<Time> nextTimes(const YieldTermStructure& curve) {
    return nextList([&] { return curve.timeFromReference(nextDate()); });
}

struct Tick {
    Size instrument;
    Real quote;  // a decimal rate, a futures price or a dirty price
    Real weight; // a bond's error in bp for each unit of price
};

class Job {
  public:
    virtual ~Job() = default;
    virtual void apply(const Tick& tick) = 0;
    // Brings everything up to date, and appends the results.
    virtual void read(std::vector<Real>& results) = 0;
    virtual Real fitErrorBp() { return 0; }
};
