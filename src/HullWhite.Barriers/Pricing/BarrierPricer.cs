using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Prices contracts in one model. It keeps no state, and is safe to share between threads.</summary>
public sealed partial class BarrierPricer
{
    private readonly SolverSettings _solver;

    /// <summary>A pricer with the given settings, or the default ones.</summary>
    public BarrierPricer(HullWhiteModel model, PricingSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        Settings = settings ?? new PricingSettings();
        _solver = Settings.ForPrices;
    }

    /// <summary>The model.</summary>
    public HullWhiteModel Model { get; }

    /// <summary>The settings.</summary>
    public PricingSettings Settings { get; }

    /// <summary>
    /// Today's price, with an error estimate. With no barrier and no early end, it is in closed form.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// One of your functions returned a value that breaks a rule, an index has no curve, or a fixing is missing.
    /// </exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    public Valuation Price(Contract contract) => Price(contract, CancellationToken.None);

    /// <inheritdoc cref="Price(Contract)"/>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public Valuation Price(Contract contract, CancellationToken cancellationToken)
    {
        SolverSettings settings =
            cancellationToken.CanBeCanceled ? _solver with { Cancellation = cancellationToken } : _solver;
        return Valuer.Checked(Valuer.Value(ModelFor(contract), contract, settings), contract, Settings.RefusalLimit);
    }

    /// <summary>
    /// The price with delta, gamma and theta, by differentiating under the integrals of the integral transform,
    /// whichever method is set.
    /// </summary>
    /// <inheritdoc cref="Price(Contract)" path="/exception"/>
    public Greeks Greeks(Contract contract) => Greeks(contract, CancellationToken.None);

    /// <inheritdoc cref="Greeks(Contract)"/>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public Greeks Greeks(Contract contract, CancellationToken cancellationToken)
    {
        HullWhiteModel model = ModelFor(contract);
        Solution value = RateDerivatives.Solve(model, contract, Settings.ForRisk(cancellationToken));
        return new Greeks(
            model, contract, Valuer.Checked(value, contract, Settings.Tolerance), contract.Notional * value);
    }

    /// <summary>
    /// The sensitivities to each curve bucket, each volatility piece, each barrier level and the mean reversion.
    /// </summary>
    /// <param name="contract">The trade.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">One of your functions returned a value that breaks a rule.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public RiskLadder Ladder(Contract contract, CancellationToken cancellationToken = default)
    {
        HullWhiteModel model = ModelFor(contract);
        SolverSettings settings = Settings.ForRisk(cancellationToken);
        return OnePassLadder.TrySolve(model, contract, settings) ?? new Bumps(model, contract, settings).Ladder();
    }

    /// <summary>
    /// The derivative of the price by a parallel shift of κ(t), with σ held fixed, and
    /// so is the curve of a fitted model, or θ and today's rate of one given by parameters.
    /// </summary>
    /// <inheritdoc cref="Ladder" path="/param|/exception"/>
    public double MeanReversionSensitivity(Contract contract, CancellationToken cancellationToken = default)
    {
        HullWhiteModel model = ModelFor(contract);
        SolverSettings settings = Settings.ForRisk(cancellationToken);
        return OnePassLadder.TrySolve(model, contract, settings)?.MeanReversion
            ?? contract.Notional * new Bumps(model, contract, settings).ByReversion();
    }

    /// <summary>
    /// The chance that the barrier is touched by <paramref name="time"/>, to the tolerance, under the forward measure
    /// of that time. Times the discount factor, it is the price of 1 paid then if there was a touch.
    /// </summary>
    /// <exception cref="ArgumentException">The time is negative or after the expiry.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    public double TouchProbability(BarrierOption option, double time) =>
        TouchProbability(option, time, CancellationToken.None);

    /// <inheritdoc cref="TouchProbability(BarrierOption, double)"/>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public double TouchProbability(BarrierOption option, double time, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(option);
        time = Guard.NotAfter(Guard.Time(time), option.Expiry, "the expiry", nameof(time));
        time = Search.SameInstant(option.Condition.Monitoring.Dates ?? [option.Condition.Monitoring.From], time)
            ?? time;
        var oneTouch = new BarrierOption(
            CashPayment.At(time, 1 / Model.Curve.Discount(time)),
            option.Condition,
            TouchTerms.KnockIn with { TouchTime = option.Terms.TouchTime });
        Solution value = Valuer.Value(ModelFor(oneTouch), oneTouch, Settings.ForRisk(cancellationToken));
        return Math.Min(1, Valuer.Checked(value, oneTouch, Settings.Tolerance).Price);
    }

    /// <summary>
    /// The price of a Bermudan swaption, a cancellable swap or a bond, with the rates at which each right is used and
    /// the chance of that. Any other contract has no dates.
    /// </summary>
    /// <inheritdoc cref="Ladder" path="/param|/exception"/>
    public ExerciseProfile Exercise(Contract contract, CancellationToken cancellationToken = default) =>
        ExerciseSolver.Solve(ModelFor(contract), contract, Settings.ForRisk(cancellationToken));

    /// <summary>A bond's clean and dirty prices at its spread, with its effective duration and convexity.</summary>
    /// <param name="bond">The bond.</param>
    /// <param name="shift">The parallel move of the curve for duration and convexity, from 1e-6 to 0.05.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc cref="Ladder" path="/exception"/>
    public BondValuation PriceBond(
        CouponBond bond, double shift = 1e-4, CancellationToken cancellationToken = default) =>
        new BondAnalysis(ModelFor(bond, nameof(bond)), bond, Settings.ForRisk(cancellationToken)).Value(shift);

    /// <summary>
    /// The spread at which a bond has a price: the argument of <see cref="CouponBond.WithSpread"/>, continuously
    /// compounded. The bond's own spread is only where the search starts.
    /// </summary>
    /// <param name="bond">The bond.</param>
    /// <param name="price">For settlement, per unit of the face value then outstanding.</param>
    /// <param name="kind">Whether the price holds the accrued interest.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// No spread gives the price, or it is not positive, or is above 10.
    /// </exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public double OptionAdjustedSpread(
        CouponBond bond,
        double price,
        BondPriceKind kind = BondPriceKind.Clean,
        CancellationToken cancellationToken = default) =>
        new BondAnalysis(ModelFor(bond, nameof(bond)), bond, Settings.ForRisk(cancellationToken)).SpreadAt(price, kind);

    /// <summary>
    /// Likely slips in a contract that is valid, and is priced as given: a number in the wrong units, a barrier that is
    /// already touched, or legs that do not match. Each is a sentence or two; usually there are none.
    /// </summary>
    /// <exception cref="ArgumentException">An index has no curve, or one of your functions breaks a rule.</exception>
    public IReadOnlyList<string> Warnings(Contract contract) => new LikelySlips(ModelFor(contract)).In(contract);

    /// <summary>
    /// Today's value of a quantity that a barrier can watch: an at-the-money strike, or the point from which to set a
    /// level.
    /// </summary>
    public double SpotValue(WatchedQuantity quantity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return Spot.Of(Model.Until(quantity.LastMaturity(0)), quantity).Value;
    }

    /// <summary>The model and the tolerance.</summary>
    public override string ToString() => $"Pricer to {Text.Of(Settings.Tolerance)} under {Model}";

    private HullWhiteModel ModelFor(Contract contract, string name = "contract")
    {
        ArgumentNullException.ThrowIfNull(contract, name);
        return Valuer.ModelFor(Model, contract);
    }
}
