//! Decoding of PNG, JPEG and TIFF files into shades of grey.

use std::error::Error;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use tiff::ColorType;
use tiff::decoder::{DecodingResult, Limits};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// The most pixels of an image that is decoded. A newspaper page at 600 dpi has about 130 million.
const MAX_PIXELS: usize = 200_000_000;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// An image with one byte for each pixel, row by row. Black is 0.
pub(crate) struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u8>,
}

fn check_size(width: usize, height: usize) -> Result<()> {
    match width.saturating_mul(height) {
        1..=MAX_PIXELS => Ok(()),
        _ => Err(format!("it has {width} × {height} pixels, and the limit is {MAX_PIXELS} in all")
            .into()),
    }
}

/// Returns the grey level of a grey or RGB pixel. If it has an alpha channel, it is shown on white.
fn gray_level(pixel: &[u8]) -> u8 {
    let (colour, alpha) = pixel.split_at(if pixel.len() >= 3 { 3 } else { 1 });
    let darkness =
        255 - colour.iter().map(|&value| usize::from(value)).sum::<usize>() / colour.len();
    255 - (darkness * alpha.first().map_or(255, |&alpha| usize::from(alpha)) / 255) as u8
}

impl Image {
    fn from_samples(
        width: usize,
        height: usize,
        channels: usize,
        samples: Vec<u8>,
    ) -> Result<Self> {
        let pixels = if channels == 1 {
            samples
        } else {
            samples.chunks_exact(channels).map(gray_level).collect()
        };
        if pixels.len() < width * height {
            return Err("its layout of pixels is not supported".into());
        }
        Ok(Self { width, height, pixels })
    }

    fn from_png(file: BufReader<File>) -> Result<Self> {
        let mut decoder = png::Decoder::new(file);
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        check_size(width, height)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let channels = reader.next_frame(&mut samples)?.color_type.samples();
        Self::from_samples(width, height, channels, samples)
    }

    fn from_jpeg(file: BufReader<File>) -> Result<Self> {
        let largest = usize::from(u16::MAX);
        let options = DecoderOptions::default().set_max_width(largest).set_max_height(largest);
        let mut decoder =
            JpegDecoder::new_with_options(file, options.jpeg_set_out_colorspace(ColorSpace::RGB));
        decoder.decode_headers()?;
        let (width, height) = decoder.dimensions().unwrap_or_default();
        check_size(width, height)?;
        let samples = decoder.decode()?;
        Self::from_samples(width, height, (samples.len() / (width * height)).max(1), samples)
    }

    fn from_tiff(file: BufReader<File>, index: usize) -> Result<Self> {
        let mut limits = Limits::default();
        limits.decoding_buffer_size = 4 * MAX_PIXELS;
        let mut decoder = tiff::decoder::Decoder::new(file)?.with_limits(limits);
        decoder.seek_to_image(index)?;
        let (width, height) = decoder.dimensions().map(|(x, y)| (x as usize, y as usize))?;
        check_size(width, height)?;
        let colour_type = decoder.colortype()?;
        let unsupported = || format!("its colour type {colour_type:?} is not supported").into();
        let samples = match decoder.read_image()? {
            DecodingResult::U8(samples) => samples,
            DecodingResult::U16(samples) => {
                samples.iter().map(|sample| (sample >> 8) as u8).collect()
            }
            _ => return Err(unsupported()),
        };
        let (channels, samples) = match colour_type {
            ColorType::Gray(1) => {
                let rows = samples.chunks_exact(width.div_ceil(8));
                let bits =
                    rows.flat_map(|row| (0..width).map(move |x| row[x / 8] >> (7 - x % 8) & 1));
                (1, bits.map(|bit| 255 * bit).collect())
            }
            ColorType::Gray(8 | 16) => (1, samples),
            ColorType::GrayA(8 | 16) => (2, samples),
            ColorType::RGB(8 | 16) => (3, samples),
            ColorType::RGBA(8 | 16) => (4, samples),
            ColorType::YCbCr(8) => (1, samples.into_iter().step_by(3).collect()),
            _ => return Err(unsupported()),
        };
        Self::from_samples(width, height, channels, samples)
    }

    /// Decodes image number `index` of a file, counted from 0. Only a TIFF file can have several.
    pub fn open(path: &Path, index: usize) -> Result<Self> {
        let mut file = BufReader::new(File::open(path)?);
        match file.fill_buf()? {
            [b'I', b'I', ..] | [b'M', b'M', ..] => Self::from_tiff(file, index),
            _ if index > 0 => {
                Err("it is the image of one page, and the document has several".into())
            }
            [0x89, b'P', ..] => Self::from_png(file),
            [0xff, 0xd8, ..] => Self::from_jpeg(file),
            _ => Err("it is not PNG, JPEG or TIFF".into()),
        }
    }
}
