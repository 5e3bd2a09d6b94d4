// A portfolio's value, and its delta to each quote by one bump and one warm bootstrap.
#pragma once

#include "bootstrap.hpp"

#include <ql/cashflows/cashflows.hpp>

class BumpedRisk : public Bootstrap {
  public:
    explicit BumpedRisk(Real accuracy) : Bootstrap(accuracy), bonds_(nextList(nextCashFlows)) {}

    void read(std::vector<Real>& results) override {
        auto base = value();
        results.push_back(base);
        for (Size k = 0; k < quotes_.size(); ++k) {
            auto quote = quotes_[k]->value();
            quotes_[k]->setValue(quote + bumpBp * quotePerBp_[k]);
            results.push_back((value() - base) / bumpBp);
            quotes_[k]->setValue(quote);
        }
    }

  private:
    // Small enough for a one-sided difference, which halves the work.
    static constexpr Real bumpBp = 0.01;

    // With no instruments or engines, a bump has no observers to tell.
    Real value() const {
        const auto& curve = *curves_.back();
        auto date = curve.referenceDate();
        Real sum = 0;
        for (const auto& flows : bonds_)
            sum += CashFlows::npv(flows, curve, false, date, date);
        return sum;
    }

    std::vector<Leg> bonds_;
};
