using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Shares the goal out among the layers of one march, and tallies what they take in each channel.</summary>
internal sealed class ErrorBudget
{
    // Fitted: the share of the goal that later layers may split when the earlier ones have used up theirs.
    private const double Reserve = 0.1;

    // Fitted: the error that one rule may leave, over the bound's share of the goal for one layer. The counts of points
    // rest on bounds that leave out factors well below 1.
    private const double QuadratureSlack = 2;

    // Fitted: few layers take all that they may, so each is offered this many times its share of what is left; and one
    // that is solved already may take this many times that, rather than be solved again.
    private const double Offered = 3;
    private const double Leeway = 3;

    private readonly Plan _plan;
    private readonly int _channels;
    private readonly double _quadratureWeight;
    private readonly Block _errors;
    private int _stagesLeft;
    private int _parts;
    private double _spent;

    public ErrorBudget(int channels, int stages, Plan plan)
    {
        _plan = plan;
        _channels = channels;
        _quadratureWeight = 1 / (QuadratureSlack * Plan.BoundShare * plan.Goal);
        _errors = plan.Arena.Take(2 * channels);
        _errors.Numbers.Clear();
        _stagesLeft = _parts = stages + 1;
    }

    /// <summary>The error for which the next layer is laid out.</summary>
    public double Aim { get; private set; }

    /// <summary>The error that it may take.</summary>
    public double Allowance { get; private set; }

    /// <summary>One over the error that one rule of quadrature may leave.</summary>
    public double QuadratureWeight { get; private set; }

    /// <summary>The largest total of any channel.</summary>
    public double Spent => _spent;

    /// <summary>The errors of the layer that is being tried.</summary>
    public Span<double> Pending => _errors.Numbers[_channels..];

    public double ErrorOf(int channel) => _errors.Numbers[channel];

    public void BeginStage()
    {
        _stagesLeft--;
        Share();
    }

    /// <summary>Books the pending errors.</summary>
    public void Accept()
    {
        Span<double> errors = _errors.Numbers;
        for (int channel = 0; channel < _channels; channel++)
        {
            _spent = double.MaxNative(_spent, errors[channel] += errors[_channels + channel]);
        }

        _parts++;
        Share();
    }

    /// <summary>Books an error in every channel.</summary>
    public void Concede(double error)
    {
        Pending.Fill(error);
        Accept();
    }

    private void Share()
    {
        double left = Plan.LayerShare * _plan.Goal - _spent;
        double least = double.MaxNative(Reserve * _plan.Goal / _parts, Rounding.Unit * _plan.Scale);
        Aim = double.MaxNative(left * Offered / (_stagesLeft + 1 + Offered), least);
        Allowance = double.MaxNative(double.MinNative(Leeway * Aim, 0.5 * left), Aim);
        QuadratureWeight = _parts * _quadratureWeight;
    }
}
