using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Shims;

/// <summary>The checks of arguments that .NET Standard 2.0 lacks.</summary>
internal static class ArgumentShims
{
    extension(ArgumentNullException)
    {
        public static void ThrowIfNull(
            [NotNull] object? argument, [CallerArgumentExpression(nameof(argument))] string? paramName = null) =>
            _ = argument ?? throw new ArgumentNullException(paramName);
    }

    extension(Enum)
    {
        public static bool IsDefined<T>(T value)
            where T : struct, Enum => Enum.IsDefined(typeof(T), value);
    }
}
