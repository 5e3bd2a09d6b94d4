// FittedBondDiscountCurve, with Svensson's form or a cubic B-spline of the discount factor.
#pragma once

#include "day_count.hpp"
#include "job.hpp"

#include <ql/math/optimization/constraint.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/nonlinearfittingmethods.hpp>
#include <ql/time/calendars/nullcalendar.hpp>

// The curve hands its optimiser squared errors, so Levenberg-Marquardt would minimise their fourth powers. This takes the
// roots first, and applies weights that a tick can change without a new curve.
class LeastSquares : public OptimizationMethod {
  public:
    std::vector<Real> weights;
    Real tolerance = 1e-12;

    EndCriteria::Type minimize(Problem& squared, const EndCriteria&) override {
        Errors errors(squared, weights);
        NoConstraint none;
        Problem problem(errors, none, squared.currentValue());
        auto end = LevenbergMarquardt(squaredDifferenceStep, tolerance, 0)
                       .minimize(problem, EndCriteria(mostEvaluations, 100, tolerance, tolerance, tolerance));
        squared.setCurrentValue(problem.currentValue());
        return end;
    }

  private:
    static constexpr Real squaredDifferenceStep = 1e-12;
    static constexpr Size mostEvaluations = 2000;

    struct Errors : CostFunction {
        Errors(Problem& squared, const std::vector<Real>& weights) : squared(squared), weights(weights) {}

        Array values(const Array& x) const override {
            auto errors = squared.values(x);
            for (Size i = 0; i < errors.size(); ++i)
                errors[i] = weights[i] * std::sqrt(errors[i]);
            return errors;
        }

        // The optimiser asks for this only to report it, at the price of valuing every bond again.
        Real value(const Array&) const override { return 0; }

        Problem& squared;
        const std::vector<Real>& weights;
    };
};

class BondFit : public Job {
  public:
    BondFit(Real tolerance, bool isCold) : isCold_(isCold), settlement_(nextDate()) {
        helpers_ = nextList([&] { return nextBond(); });
        auto form = next<std::string>();
        auto numbers = nextList(next<Real>);
        Array unweighted(helpers_.size(), 1.0);
        if (form == "svensson") {
            method_ = std::make_unique<SvenssonFitting>(unweighted, optimiser_);
            guess_ = Array(numbers.begin(), numbers.end());
        } else {
            QL_REQUIRE(form == "b-spline", "form " << form << " is unknown");
            method_ = std::make_unique<CubicBSplinesFitting>(numbers, true, unweighted, optimiser_);
            guess_ = Array(method_->size(), 1.0);
        }

        // The first fit is tight and off the clock. Each later one starts from the one before, unless the job is cold.
        startAfresh();
        times_ = nextTimes(*curve_);
        if (!isCold)
            curve_->fitResults();
        optimiser_->tolerance = tolerance;
    }

    void apply(const Tick& tick) override {
        optimiser_->weights.at(tick.instrument) = tick.weight;
        prices_[tick.instrument]->setValue(tick.quote);
        if (isCold_)
            startAfresh();
    }

    void read(std::vector<Real>& results) override {
        if (isCold_)
            results.push_back(fitErrorBp());
        for (auto time : times_)
            results.push_back(curve_->discount(time, true));
    }

    Real fitErrorBp() override {
        curve_->fitResults();
        Real sum = 0;
        for (Size i = 0; i < helpers_.size(); ++i)
            sum += std::pow(optimiser_->weights[i] * helpers_[i]->quoteError(), 2);
        return std::sqrt(sum / helpers_.size());
    }

  private:
    ext::shared_ptr<BondHelper> nextBond() {
        prices_.push_back(ext::make_shared<SimpleQuote>(next<Real>()));
        optimiser_->weights.push_back(next<Real>());
        auto flows = nextCashFlows();
        auto bond = ext::make_shared<Bond>(0, NullCalendar(), 100.0, flows.back()->date(), settlement_, flows);
        return ext::make_shared<BondHelper>(Handle<Quote>(prices_.back()), bond, Bond::Price::Dirty);
    }

    void startAfresh() {
        // The optimiser has its own limits, so the two given here are not used.
        curve_ = ext::make_shared<FittedBondDiscountCurve>(settlement_, helpers_, ActualDays<365>(), *method_, 1e-12, 2000,
                                                           guess_);
    }

    bool isCold_;
    Date settlement_;
    ext::shared_ptr<LeastSquares> optimiser_ = ext::make_shared<LeastSquares>();
    std::vector<ext::shared_ptr<SimpleQuote>> prices_;
    std::vector<ext::shared_ptr<BondHelper>> helpers_;
    std::unique_ptr<FittedBondDiscountCurve::FittingMethod> method_;
    Array guess_;
    ext::shared_ptr<FittedBondDiscountCurve> curve_;
    std::vector<Time> times_;
};
