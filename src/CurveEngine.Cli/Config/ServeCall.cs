using System.CommandLine;

namespace CurveEngine.Cli.Config;

/// <summary>The settings of one run of <c>serve</c>. A flag wins over the config's setting.</summary>
internal sealed class ServeCall(Invocation call, ServeFlags flags, Setup setup)
{
    public T? Get<T>(Func<ServeFlags, Option<T>> flag) => call.Has(flag(flags)) || setup.Settings is not var (config, settings)
        ? call.Get(flag(flags))
        : config.Get(flag(settings));

    public Option<T> Flag<T>(Func<ServeFlags, Option<T>> flag) => flag(flags);
}
