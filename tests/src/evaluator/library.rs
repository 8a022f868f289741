//! The runtime's function for each function of the library, and for each step of a loop that lowering makes.

use a0_runtime::__private::{self as rt, Result, Site, stdlib};
use a0_runtime::Value;

/// It takes one argument for each declared parameter, and the site of the call.
pub type Function = fn(&mut std::vec::IntoIter<Value>, Site) -> Result<Value>;

/// What the runtime's functions give.
pub trait Returned {
    fn boxed(self) -> Result<Value>;
}

macro_rules! returned {
    ($($ty:ty => $convert:expr),*) => {$(
        impl Returned for $ty {
            fn boxed(self) -> Result<Value> {
                Ok($convert(self))
            }
        }
    )*};
}

returned! {
    Value => Value::from,
    &Value => Value::clone,
    bool => rt::boolean,
    f64 => rt::number,
    i64 => |whole| rt::number(rt::float(whole)),
    () => |()| Value::NULL
}

impl<T: Returned> Returned for Result<T> {
    fn boxed(self) -> Result<Value> {
        self?.boxed()
    }
}

macro_rules! argument {
    (read, $arguments:ident, $site:ident) => {
        &$arguments.next().expect("each parameter has an argument")
    };
    (own, $arguments:ident, $site:ident) => {
        $arguments.next().expect("each parameter has an argument")
    };
    (site, $arguments:ident, $site:ident) => {
        $site
    };
}

macro_rules! table {
    ($($name:literal $($path:ident)::+ ($($mode:ident)*))*) => {
        /// The function that the compiler calls `name`.
        pub fn function(name: &str) -> Option<Function> {
            Some(match name {
                $($name => |arguments, _site| $($path)::+($(argument!($mode, arguments, _site)),*).boxed(),)*
                _ => return None,
            })
        }
    };
}

table! {
    "len" stdlib::len(read)
    "append" stdlib::append(own own)
    "concat" stdlib::concat(own read)
    "get" stdlib::get(read read)
    "set" stdlib::set(own read own)
    "put" stdlib::put(own read own)
    "contains" stdlib::contains(read read)
    "typeof" stdlib::type_of(read)
    "range" stdlib::range(read read)
    "slice" stdlib::slice(own read read)
    "flat" stdlib::flat(own)
    "pluck" stdlib::pluck(read read)
    "reverse" stdlib::reverse(own)
    "index_of" stdlib::index_of(read read)
    "enumerate" stdlib::enumerate(own)
    "zip" stdlib::zip(read read)
    "chunk" stdlib::chunk(own read)
    "repeat" stdlib::repeat(read read)
    "sort" stdlib::sort(own read site)
    "to_bool" stdlib::to_bool(read read)
    "math.max" stdlib::math_max(read)
    "math.min" stdlib::math_min(read)
    "math.abs" stdlib::math_abs(read)
    "math.floor" stdlib::math_floor(read)
    "math.ceil" stdlib::math_ceil(read)
    "math.round" stdlib::math_round(read read)
    "math.sqrt" stdlib::math_sqrt(read)
    "math.exp" stdlib::math_exp(read)
    "math.pow" stdlib::math_pow(read read)
    "math.log" stdlib::math_log(read read)
    "to_number" stdlib::to_number(read)
    "to_string" stdlib::to_string(read read)
    "keys" stdlib::keys(read)
    "values" stdlib::values(read)
    "entries" stdlib::entries(read)
    "merge" stdlib::merge(own read)
    "patch" stdlib::patch(own read)
    "pick" stdlib::pick(read read)
    "omit" stdlib::omit(own read)
    "from_entries" stdlib::from_entries(read)
    "merge_deep" stdlib::merge_deep(own read)
    "descendants" stdlib::descendants(read)
    "join" stdlib::join(read read)
    "str.concat" stdlib::str_concat(read)
    "str.split" stdlib::str_split(read read)
    "str.starts" stdlib::str_starts(read read)
    "str.ends" stdlib::str_ends(read read)
    "str.replace" stdlib::str_replace(read read read)
    "str.template" stdlib::str_template(read read)
    "str.lower" stdlib::str_lower(read)
    "str.upper" stdlib::str_upper(read)
    "str.trim" stdlib::str_trim(read read)
    "str.pad_start" stdlib::str_pad_start(read read read)
    "str.pad_end" stdlib::str_pad_end(read read read)
    "str.repeat" stdlib::str_repeat(read read)
    "str.lines" stdlib::str_lines(read)
    "parse.json" stdlib::parse_json(read)
    "to_json" stdlib::to_json(read read)
    "parse.kv" stdlib::parse_kv(read)
    "step.group" stdlib::step_group(own read own)
    "step.tally" stdlib::step_tally(own read)
    "step.key" stdlib::step_key(read)
    "step.computed_key" stdlib::step_computed_key(read)
    "step.precedes" stdlib::step_precedes(read read site)
    "step.lambda_key_precedes" stdlib::step_lambda_key_precedes(read read site)
    "step.quantile" stdlib::step_quantile(own read)
    "step.find" stdlib::step_find(read read read)
    "step.distinct" stdlib::step_distinct(own)
    "step.sort" stdlib::step_sort(own read site)
    "step.unique" stdlib::step_unique(own read)
    "step.with_values" rt::with_values(read own)
    "step.with_keys" stdlib::step_with_keys(read read)
    "step.leaves_first" stdlib::step_leaves_first(read)
    "step.rebuilt" stdlib::step_rebuilt(read read)
    "step.finished" stdlib::step_finished(own read own)
    "encode.base64" rt::base64::encode_base64(read read)
    "decode.base64" rt::base64::decode_base64(read)
    "encode.url" rt::percent::encode_url(read)
    "decode.url" rt::percent::decode_url(read)
    "parse.query" rt::percent::parse_query(read)
    "hash.sha256" rt::hash::hash_sha256(read read read)
    "ip.in_range" rt::ip::ip_in_range(read read)
    "semver.compare" rt::semver::semver_compare(read read)
    "parse.csv" rt::csv::parse_csv(read read read)
    "to_csv" rt::csv::to_csv(read read read)
    "parse.yaml" rt::yaml::parse_yaml(read)
    "parse.url" rt::url::parse_url(read)
    "regex.test" rt::regex::regex_test(read read)
    "regex.capture" rt::regex::regex_capture(read read)
    "regex.find_all" rt::regex::regex_find_all(read read)
    "regex.replace" rt::regex::regex_replace(read read read)
    "regex.split" rt::regex::regex_split(read read)
    "time.parse" rt::time::time_parse(read read read)
    "time.format" rt::time::time_format(read read read)
    "time.duration" rt::time::time_duration(read)
}
