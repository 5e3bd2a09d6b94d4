// PiecewiseYieldCurve on LIBOR and SOFR quotes. QuantLib makes the schedules itself, from tenors.
#pragma once

#include "day_count.hpp"
#include "job.hpp"

#include <ql/currencies/america.hpp>
#include <ql/math/interpolations/cubicinterpolation.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/oisratehelper.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/termstructures/yield/ratehelpers.hpp>
#include <ql/time/calendars/bespokecalendar.hpp>
#include <ql/time/calendars/jointcalendar.hpp>
#include <ql/time/calendars/unitedkingdom.hpp>
#include <ql/time/calendars/unitedstates.hpp>
#include <ql/time/daycounters/thirty360.hpp>
#include <ql/time/imm.hpp>
#include <ql/utilities/dataparsers.hpp>

// One curve, or several of which the first discounts the swaps of the others. Curves and helpers live across ticks, so each
// bootstrap starts from the last solution, and only if one of its own inputs moved.
class Bootstrap : public Job {
  public:
    explicit Bootstrap(Real accuracy) : accuracy_(accuracy) {
        // QuantLib 1.29 has no calendar of SOFR's fixing days.
        sofrDays_.addWeekend(Saturday);
        sofrDays_.addWeekend(Sunday);
        for (auto holiday : nextList(nextDate))
            sofrDays_.addHoliday(holiday);

        for (auto left = next<Size>(); left > 0; --left) {
            curves_.push_back(nextCurve());
            times_.push_back(nextTimes(*curves_.back()));
            curves_.back()->discount(0.0);
        }
    }

    void apply(const Tick& tick) override { quotes_.at(tick.instrument)->setValue(tick.quote); }

    void read(std::vector<Real>& results) override {
        for (Size k = 0; k < curves_.size(); ++k)
            for (auto time : times_[k])
                results.push_back(curves_[k]->discount(time, true));
    }

  protected:
    std::vector<ext::shared_ptr<SimpleQuote>> quotes_;
    std::vector<Real> quotePerBp_;
    std::vector<ext::shared_ptr<YieldTermStructure>> curves_;

  private:
    using Helpers = std::vector<ext::shared_ptr<RateHelper>>;

    ext::shared_ptr<YieldTermStructure> nextCurve() {
        auto date = nextDate();
        auto interpolation = next<std::string>();
        auto helpers = nextList([&] { return nextHelper(); });
        if (interpolation == "log-linear")
            return piecewise<Discount>(date, helpers, LogLinear());

        QL_REQUIRE(interpolation == "cubic-zero", "interpolation " << interpolation << " is unknown");
        auto natural = CubicInterpolation::SecondDerivative;
        return piecewise<ZeroYield>(date, helpers, Cubic(CubicInterpolation::Spline, false, natural, 0, natural, 0));
    }

    template <class Traits, class Interpolator>
    ext::shared_ptr<YieldTermStructure> piecewise(Date date, const Helpers& helpers, const Interpolator& interpolator) const {
        using Curve = PiecewiseYieldCurve<Traits, Interpolator>;
        return ext::make_shared<Curve>(date, helpers, ActualDays<365>(), interpolator, typename Curve::bootstrap_type(accuracy_));
    }

    ext::shared_ptr<RateHelper> nextHelper() {
        auto type = next<std::string>();
        quotes_.push_back(ext::make_shared<SimpleQuote>(next<Real>()));
        quotePerBp_.push_back(type == "future" ? -0.01 : 0.0001);
        Handle<Quote> quote(quotes_.back());
        if (type == "future")
            return nextFuture(quote);

        auto tenor = PeriodParser::parse(next<std::string>());
        if (type == "deposit")
            return ext::make_shared<DepositRateHelper>(quote, libor(tenor));

        auto discounting = curves_.empty() ? Handle<YieldTermStructure>() : Handle<YieldTermStructure>(curves_.front());
        if (type == "swap")
            return ext::make_shared<SwapRateHelper>(quote, tenor, liborDays_, Semiannual, ModifiedFollowing,
                                                    Thirty360(Thirty360::BondBasis), libor(3 * Months), Handle<Quote>(),
                                                    0 * Days, discounting);

        QL_REQUIRE(type == "ois", "instrument type " << type << " is unknown");
        auto sofr = ext::make_shared<OvernightIndex>("SOFR", 0, USDCurrency(), sofrDays_, ActualDays<360>());
        constexpr bool telescopic = true; // each period is one ratio of discount factors, not a product of nights
        return ext::make_shared<OISRateHelper>(2, tenor, quote, sofr, discounting, telescopic, 2);
    }

    // A contract is given by its place in the strip, and runs to the next IMM date.
    static ext::shared_ptr<RateHelper> nextFuture(const Handle<Quote>& price) {
        Date start = Settings::instance().evaluationDate();
        for (auto place = next<Size>(); place > 0; --place)
            start = IMM::nextDate(start);
        Handle<Quote> convexity(ext::make_shared<SimpleQuote>(next<Real>()));
        return ext::make_shared<FuturesRateHelper>(price, start, IMM::nextDate(start), ActualDays<360>(), convexity);
    }

    ext::shared_ptr<IborIndex> libor(const Period& tenor) const {
        return ext::make_shared<IborIndex>("LIBOR", tenor, 2, USDCurrency(), liborDays_, ModifiedFollowing, true,
                                           ActualDays<360>());
    }

    Real accuracy_;
    Calendar liborDays_ = JointCalendar(UnitedKingdom(), UnitedStates(UnitedStates::FederalReserve));
    BespokeCalendar sofrDays_;
    std::vector<std::vector<Time>> times_;
};
