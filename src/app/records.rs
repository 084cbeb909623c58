//! A battle's record as a file, and the report that is made from it.

use std::sync::Arc;

use super::limits::WorkerPool;
use super::{App, AppError, View};
use crate::record::{Entry, Record, RecordError, compress};
use crate::referee::HostedBattle;
use crate::report::{AnalysisError, AnalysisFiles, ReportFiles};
use crate::rules::Battle;
use crate::store::{Packed, StoreError};

/// Two files of this size still fit in one request to Discord.
pub const MAX_FILE_BYTES: usize = 10 << 20;
/// Of an imported record, before and after it is uncompressed.
pub const MAX_RECORD_BYTES: usize = 32 << 20;

pub struct File {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

/// `battle.json`, compressed if it has to be.
fn file(record: &Record, battle: &Battle, max_bytes: usize) -> Result<File, AppError> {
    let json = record.to_json(battle).map_err(AppError::internal)?;
    if json.len() <= max_bytes {
        return Ok(File { name: "battle.json", bytes: json });
    }
    Ok(File { name: "battle.json.gz", bytes: compress(&json).map_err(AppError::internal)? })
}

impl App {
    /// Unpacks the whole record and does `job` with it, on the threads that suit its size.
    pub(super) async fn with_record<T: Send + 'static>(
        &self,
        view: &View,
        job: impl FnOnce(Record, &HostedBattle) -> Result<T, AppError> + Send + 'static,
    ) -> Result<T, AppError> {
        self.with_record_in(self.limits.pool_for(view.info(), view.length), view, job).await
    }

    async fn with_record_in<T: Send + 'static>(
        &self,
        pool: &WorkerPool,
        view: &View,
        job: impl FnOnce(Record, &HostedBattle) -> Result<T, AppError> + Send + 'static,
    ) -> Result<T, AppError> {
        let (packed, hosted) =
            (self.store.entries(view.id, 0..view.length).await?, view.hosted.clone());
        let work = move || {
            let log = packed.iter().map(Packed::unpack).collect::<Result<Vec<Entry>, StoreError>>();
            job(hosted.record(log?), &hosted)
        };
        pool.run(work).await
    }

    /// It waits its turn. The latest are kept, since each player is likely to ask.
    pub async fn analyse(
        &self,
        view: &View,
    ) -> Result<Result<Arc<AnalysisFiles>, AnalysisError>, AppError> {
        let _permit = self.limits.analysis(view.place).await?;
        let key = view.commitment.to_string();
        if let Some(known) = self.analyses.get(&key) {
            return Ok(Ok(known));
        }
        let renderer = Arc::clone(&self.renderer);
        let job = move |record, hosted: &HostedBattle| {
            Ok(AnalysisFiles::new(&renderer, &record, &hosted.battle))
        };
        let made = self.with_record_in(&self.limits.analysis_work, view, job).await?;
        Ok(made.map(|files| self.analyses.get_or_make(key, |_| files)))
    }

    pub async fn export_battle(&self, view: &View, max_bytes: usize) -> Result<File, AppError> {
        self.with_record(view, move |record, hosted| file(&record, &hosted.battle, max_bytes)).await
    }

    pub async fn report(
        &self,
        view: &View,
        max_bytes: usize,
    ) -> Result<(ReportFiles, File), AppError> {
        let renderer = Arc::clone(&self.renderer);
        let write = move |record: Record, hosted: &HostedBattle| {
            let report =
                ReportFiles::new(&renderer, &record, max_bytes).map_err(AppError::internal)?;
            Ok((report, file(&record, &hosted.battle, max_bytes)?))
        };
        self.with_record(view, write).await
    }

    /// Its size is not known until it has been read, so it counts as huge.
    pub async fn read_record(
        &self,
        bytes: Vec<u8>,
    ) -> Result<Result<(Record, Battle), RecordError>, AppError> {
        self.limits
            .huge_work
            .run(move || Ok(Record::read_to_continue(&bytes, MAX_RECORD_BYTES)))
            .await
    }
}
