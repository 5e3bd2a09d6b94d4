// Debian builds QuantLib with intraday dates, whose day counts go through the calendar and take much of its time. This one
// gives the same actual days by one subtraction.
#pragma once

#include <ql/time/daycounter.hpp>

template <int daysPerYear>
class ActualDays : public QuantLib::DayCounter {
  public:
    ActualDays() : DayCounter(QuantLib::ext::make_shared<Counter>()) {}

  private:
    using Date = QuantLib::Date;

    struct Counter : Impl {
        std::string name() const override { return "Actual/" + std::to_string(daysPerYear); }

        Date::serial_type dayCount(const Date& from, const Date& to) const override {
#ifdef QL_HIGH_RESOLUTION_DATE
            return (to.dateTime() - from.dateTime()).hours() / 24;
#else
            return to - from;
#endif
        }

        QuantLib::Time yearFraction(const Date& from, const Date& to, const Date&, const Date&) const override {
            return static_cast<double>(dayCount(from, to)) / daysPerYear;
        }
    };
};
